import { setMaxListeners } from "node:events";

interface Stoppable {
  stop(): unknown;
  died?: Promise<Error>;
}

/** Holds running services: the death of one aborts `signal`, and all stop in reverse order. */
export class Supervisor {
  readonly #controller = new AbortController();
  readonly #running: Stoppable[] = [];
  readonly signal = this.#controller.signal;

  constructor(outer?: AbortSignal) {
    // Every wait of every service listens to it.
    setMaxListeners(0, this.signal);
    outer?.addEventListener("abort", () => this.#controller.abort(outer.reason), { once: true });
  }

  add<T extends Stoppable>(service: T): T {
    this.#running.push(service);
    service.died?.then((error) => this.#controller.abort(error));
    return service;
  }

  /** Stops every service, even when stopping one of them fails. */
  async stop(): Promise<void> {
    const errors: unknown[] = [];
    for (let service = this.#running.pop(); service; service = this.#running.pop()) {
      try {
        await service.stop();
      } catch (error) {
        errors.push(error);
      }
    }
    if (errors.length > 0) throw errors[0];
  }
}
