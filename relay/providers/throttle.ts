import { Failure } from "./failure.ts";

/** From the most urgent: the head and the gateway's calls, what graph-node waits for, and reading ahead. */
const priorities = ["live", "needed", "ahead"] as const;
export type Priority = (typeof priorities)[number];

export interface Permit {
  /** Call once, when the request has ended. */
  release(): void;
  /** Call if the provider turned the request down for its rate. */
  limited(): void;
}

/** Each priority leaves some room for those above it. */
const maxInFlight: Record<Priority, number> = { live: 112, needed: 96, ahead: 80 };
/** How long after a refusal the rate is back at what the provider took. From then on it probes for more. */
const recoveryMs = 15_000;

/** During a longer pause, a request is better off with another provider. */
export const longPauseMs = 2000;

/** Keeps the requests to one provider within a rate that it learns from that provider's refusals. */
export class Throttle {
  readonly #waiting: Record<Priority, Set<(failure?: Failure) => void>> = {
    live: new Set(),
    needed: new Set(),
    ahead: new Set(),
  };
  /** The last second's requests. */
  readonly #sent: { at: number; limited: boolean }[] = [];
  #inFlight = 0;
  #timer: NodeJS.Timeout | undefined;
  #nextAt = 0;
  #pausedUntil = Number.NEGATIVE_INFINITY;
  #limitedAt = Number.NEGATIVE_INFINITY;
  #floor = { rate: 1, since: Number.NEGATIVE_INFINITY };
  /** Requests a second that the provider took when it last refused more. */
  limit = Number.POSITIVE_INFINITY;

  readonly #turnsAway: boolean;

  /** @param turnsAway whether requests fail during a long pause, rather than wait for its end */
  constructor(turnsAway: boolean) {
    this.#turnsAway = turnsAway;
  }

  get rate(): number {
    return this.limit * (0.9 + 0.1 * ((performance.now() - this.#limitedAt) / recoveryMs) ** 3);
  }

  get pausedForMs(): number {
    return Math.max(0, this.#pausedUntil - performance.now());
  }

  /** Whether requests are waiting because of the rate. */
  get isHolding(): boolean {
    return this.#timer !== undefined;
  }

  acquire(priority: Priority, signal: AbortSignal): Promise<Permit> {
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const queue = this.#waiting[priority];
      const abort = (): void => {
        queue.delete(admit);
        reject(signal.reason);
      };
      const admit = (failure?: Failure): void => {
        signal.removeEventListener("abort", abort);
        if (failure) reject(failure);
        else resolve(this.#permit());
      };
      signal.addEventListener("abort", abort, { once: true });
      queue.add(admit);
      this.#admitNext();
    });
  }

  /** For a Retry-After. Being told to wait twice in a row shows a limit, however few requests were refused. */
  pause(ms: number): void {
    const now = performance.now();
    const sincePause = now - this.#pausedUntil;
    if (sincePause > 0 && sincePause < recoveryMs * 2) this.#lowerRate();
    this.#pausedUntil = Math.max(this.#pausedUntil, now + ms);
    this.#admitNext();
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  #permit(): Permit {
    const request = { at: performance.now(), limited: false };
    this.#forgetOld();
    this.#sent.push(request);
    this.#inFlight++;
    return {
      release: () => {
        this.#inFlight--;
        this.#admitNext();
      },
      limited: () => {
        request.limited = true;
        const refused = this.#sent.filter(({ limited }) => limited).length;
        // A stray refusal says nothing about the rate.
        if (refused >= 3 && refused * 8 >= this.#sent.length) this.#lowerRate();
      },
    };
  }

  #forgetOld(): void {
    while ((this.#sent[0]?.at ?? Number.POSITIVE_INFINITY) < performance.now() - 1000) this.#sent.shift();
  }

  #lowerRate(): void {
    const now = performance.now();
    // A provider that counts by the minute takes nothing for a while, so the rate halves once a second at most.
    if (now - this.#floor.since > 1000) {
      this.#floor = { rate: Number.isFinite(this.limit) ? Math.max(1, this.limit / 2) : 1, since: now };
    }
    this.limit = Math.max(this.#floor.rate, this.#sent.filter(({ limited }) => !limited).length);
    this.#limitedAt = now;
  }

  #admitNext(): void {
    if (this.#turnsAway && this.pausedForMs > longPauseMs) {
      for (const queue of Object.values(this.#waiting)) {
        for (const admit of queue) admit(new Failure("rate", "it has asked for a pause"));
        queue.clear();
      }
    }
    while (!this.#timer) {
      const priority = priorities.find((each) => this.#waiting[each].size > 0);
      if (!priority || this.#inFlight >= maxInFlight[priority]) return;
      const now = performance.now();
      const waitMs = Math.max(this.#nextAt, this.#pausedUntil) - now;
      if (waitMs > 0) {
        this.#timer = setTimeout(() => {
          this.#timer = undefined;
          this.#admitNext();
        }, waitMs);
        return;
      }
      // Timers fire late, and a few milliseconds of that are made up for.
      this.#nextAt = Math.max(this.#nextAt, now - 10) + 1000 / this.rate;
      const [admit] = this.#waiting[priority];
      if (admit && this.#waiting[priority].delete(admit)) admit();
    }
  }
}
