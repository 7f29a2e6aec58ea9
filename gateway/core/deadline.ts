import { CodedError } from "./errors.ts";
import type { Settings } from "./settings.ts";

/** The time by which a request has to be answered. */
export class Deadline {
  readonly #limitMs: number;
  readonly #at: number;

  constructor({ requestTimeoutMs, statementTimeoutMs }: Settings) {
    // An operator who allows long statements does not want their requests cut first.
    this.#limitMs = requestTimeoutMs ?? Math.max(30_000, 3 * statementTimeoutMs);
    this.#at = performance.now() + this.#limitMs;
  }

  get passed(): boolean {
    return performance.now() >= this.#at;
  }

  get error(): CodedError {
    const message = `The request ran past its time limit of ${this.#limitMs / 1000} s. Ask for less, or try again.`;
    return new CodedError("TIMEOUT", message);
  }

  /** Calls `expire` at the deadline, unless the returned function is called first. */
  watch(expire: (error: CodedError) => void): () => void {
    const timer = setTimeout(() => expire(this.error), this.#at - performance.now());
    return () => clearTimeout(timer);
  }

  /** Rejects with TIMEOUT at the deadline. Stopping the work is up to the caller. */
  bound<Result>(work: Promise<Result> | Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      const unwatch = this.watch(reject);
      Promise.resolve(work).then(resolve, reject).then(unwatch);
    });
  }
}
