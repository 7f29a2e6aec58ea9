/** Shows each step with the time that it took. A terminal gets one line per step, rewritten as it goes. */
export class Reporter {
  readonly #out: NodeJS.WriteStream;
  #lastProgressAt = 0;

  constructor(out: NodeJS.WriteStream = process.stdout) {
    this.#out = out;
  }

  line(text = ""): void {
    this.#out.write(`${this.#out.isTTY ? "\r\x1b[K" : ""}${text}\n`);
  }

  warn = (text: string): void => this.line(`! ${text}`);

  async step<T>(title: string, work: (progress: (detail: string) => void) => Promise<T>): Promise<T> {
    const started = performance.now();
    this.#show(title);
    try {
      const result = await work((detail) => this.#progress(`${title}: ${detail}`));
      this.line(`✓ ${title} (${((performance.now() - started) / 1000).toFixed(1)} s)`);
      return result;
    } catch (error) {
      this.line(`✗ ${title}`);
      throw error;
    }
  }

  /** Like `step`, for work whose outcome the caller reports. */
  meanwhile<T>(title: string, work: (progress: (detail: string) => void) => Promise<T>): Promise<T> {
    this.#show(title);
    return work((detail) => this.#progress(`${title}: ${detail}`)).finally(() => {
      if (this.#out.isTTY) this.#out.write("\r\x1b[K");
    });
  }

  #show(text: string): void {
    this.#lastProgressAt = performance.now();
    if (this.#out.isTTY) this.#out.write(`\r\x1b[K… ${text.slice(0, (this.#out.columns || 80) - 3)}`);
  }

  #progress(text: string): void {
    if (this.#out.isTTY) {
      this.#show(text);
    } else if (performance.now() - this.#lastProgressAt > 2000) {
      this.#lastProgressAt = performance.now();
      this.line(`… ${text}`);
    }
  }
}
