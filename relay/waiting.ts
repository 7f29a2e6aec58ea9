import { setMaxListeners } from "node:events";
import { setTimeout } from "node:timers/promises";

export const sleep = (ms: number, signal: AbortSignal): Promise<void> =>
  setTimeout(ms, undefined, { signal });

/** Doubles from a tenth of a second. The jitter keeps requests that failed together from returning together. */
export const backOff = (attempt: number, signal: AbortSignal): Promise<void> =>
  sleep(Math.min(100 * 2 ** attempt, 4000) * (0.75 + Math.random() / 2), signal);

/** Stops waiting for `promise` when the signal aborts. */
export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    else signal.addEventListener("abort", abort, { once: true });
    promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

interface Work<T> {
  result: Promise<T>;
  controller: AbortController;
  callers: number;
}

/** Callers that ask for the same thing at once share the work, which is dropped when the last of them has gone. */
export class SharedWork<T> {
  readonly #running = new Map<string, Work<T>>();

  async run(key: string, signal: AbortSignal, start: (signal: AbortSignal) => Promise<T>): Promise<T> {
    signal.throwIfAborted();
    let work = this.#running.get(key);
    if (!work) {
      const controller = newController();
      work = { result: start(controller.signal), controller, callers: 0 };
      this.#running.set(key, work);
    }
    work.callers++;
    try {
      return await unlessAborted(work.result, signal);
    } finally {
      if (--work.callers === 0) {
        this.#running.delete(key);
        if (signal.aborted) work.controller.abort();
      }
    }
  }
}

/** For a signal that many requests listen to at once, which Node would report as a leak. */
export function newController(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}
