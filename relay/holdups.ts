export const holdupCodes = [
  "UNREACHABLE",
  "RATE_LIMITED",
  "QUOTA",
  "UNAUTHORIZED",
  "NARROW_LOG_RANGE",
  "LOGS_REFUSED",
  "REQUEST_REFUSED",
  "NO_ARCHIVE",
  "TRAILING",
  "WRONG_CHAIN",
  "REORG",
] as const;

export interface Holdup {
  code: (typeof holdupCodes)[number];
  /** A sentence for anyone to read: it names no host and no key. */
  message: string;
}

/** What is slowing or stopping the sync. A cause that is not noted again lapses. */
export class Holdups {
  readonly #noted = new Map<string, Holdup & { until: number }>();

  /** `subject` keeps apart the holdups of one code, such as those of two providers. */
  note(code: Holdup["code"], subject: string, message: string, forMs = 10_000): void {
    this.#noted.set(`${code} ${subject}`, { code, message, until: performance.now() + forMs });
  }

  clear(code: Holdup["code"], subject: string): void {
    this.#noted.delete(`${code} ${subject}`);
  }

  list(): Holdup[] {
    return [...this.#noted.values()]
      .filter(({ until }) => until > performance.now())
      .map(({ code, message }) => ({ code, message }));
  }
}
