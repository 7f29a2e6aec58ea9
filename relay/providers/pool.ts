import { Holdups } from "../holdups.ts";
import { type Block, type Hex, toHex } from "../rpc.ts";
import { backOff, SharedWork } from "../waiting.ts";
import { Failure } from "./failure.ts";
import { type Ability, Provider, type Urgency } from "./provider.ts";

export interface Need {
  /** Only a provider that has reached this block is asked. */
  block?: number;
  /** Without this, a request waits for a provider to reach its block. With it, the nearest is asked. */
  orNearest?: boolean;
  ability?: Ability;
}

export interface RequestOptions extends Need, Urgency {
  /** Takes null for the answer of a node that is behind. */
  required?: boolean;
  /** How often each provider may turn the request down before that stands. */
  refusals?: number;
}

/** Two providers of one chain agree on a block this far behind both their heads. */
const settledDepth = 64;

export class WrongChain extends Error {}

/** The providers of one chain, in the order of preference. */
export class Pool {
  readonly holdups = new Holdups();
  readonly all: Provider[];
  /** A block of the chain that was served before. Only the first provider can show that the chain is another now. */
  known: { chainId: string | undefined; number: number; hash: Hex } | undefined;
  /** Those that are known to serve the chain. The first in the list that answers defines it. */
  readonly #admitted = new Set<Provider>();
  readonly #admissions = new SharedWork<void>();
  readonly #patienceMs: number;
  #answeredAt = 0;
  #chainId: string | undefined;

  /** A request fails once no provider has answered anything for `patienceMs`. */
  constructor(urls: string[], patienceMs = Number.POSITIVE_INFINITY) {
    const nameOf = (index: number): string =>
      urls.length === 1 ? "The RPC provider" : `RPC provider ${index + 1}`;
    this.all = urls.map((url, index) => new Provider(url, nameOf(index), this.holdups, urls.length > 1));
    this.#patienceMs = patienceMs;
  }

  get admitted(): Provider[] {
    return this.all.filter((provider) => this.#admitted.has(provider));
  }

  get waitsForever(): boolean {
    return !Number.isFinite(this.#patienceMs);
  }

  /** Known once a provider has answered. */
  get chainId(): string | undefined {
    return this.#chainId;
  }

  /** The highest block of a provider that answers, or -1 before any has. */
  get head(): number {
    const answering = this.admitted.filter(({ failures }) => failures < 3);
    return Math.max(-1, ...(answering.length > 0 ? answering : this.admitted).map(({ head }) => head));
  }

  /** Reads the provider's head, and the first time checks that it serves the same chain as the others. */
  async refresh(provider: Provider, signal: AbortSignal, timeouts = 0): Promise<void> {
    if (this.#admitted.has(provider)) await provider.readHead(signal, timeouts);
    else await this.#admissions.run(provider.id, signal, (signal) => this.#admit(provider, signal, timeouts));
  }

  /** The provider to ask now, if any will do. `passed` have turned the request down already. */
  pick({ block = 0, orNearest, ability }: Need, passed?: Map<Provider, number>): Provider | undefined {
    const penalties = (provider: Provider): number[] => [
      Number(provider.isUnavailable),
      Math.max(0, block - provider.head),
      passed?.get(provider) ?? 0,
      Number(ability !== undefined && provider.lacks(ability)),
      provider.failures,
    ];
    const ranked = this.admitted
      .filter(({ head }) => orNearest || head >= block)
      .map((provider) => ({ provider, penalties: penalties(provider) }));
    ranked.sort((a, b) => a.penalties.map((each, i) => each - (b.penalties[i] ?? 0)).find(Boolean) ?? 0);
    return ranked[0]?.provider;
  }

  /** Waits until a provider will do. */
  async choose(need: Need, signal: AbortSignal, passed?: Map<Provider, number>): Promise<Provider> {
    const since = performance.now();
    for (let attempt = 0, timeouts = 0; ; attempt++) {
      const provider = this.pick(need, passed);
      if (provider) return provider;
      const failure = await Promise.any(this.all.map((each) => this.refresh(each, signal, timeouts))).catch(
        (error: AggregateError): unknown => error.errors.find((each) => each instanceof Failure),
      );
      signal.throwIfAborted();
      if (this.pick(need, passed)) continue;
      if (failure instanceof Failure) {
        if (failure.kind === "timeout") timeouts++;
        this.checkPatience(failure, since, attempt);
      } else if (attempt >= 3) {
        const message = `The RPC is at block ${this.head}, and block ${need.block} is needed. Waiting for it to catch up.`;
        this.holdups.note("TRAILING", "", message, 6000);
        this.checkPatience(new Failure("unknown-block", message), since, attempt, since);
      }
      await backOff(attempt, signal);
    }
  }

  /** Outlasts outages and rate limits. Rejects with a Failure that another try would only repeat. */
  async request<T>(method: string, params: unknown[], options: RequestOptions): Promise<T> {
    const { signal, priority, required, refusals = 4 } = options;
    const since = performance.now();
    const passed = new Map<Provider, number>();
    const tried = new Set<Provider>();
    for (let attempt = 0, timeouts = 0; ; ) {
      let provider = await this.choose(options, signal, passed);
      if (tried.has(provider)) {
        await backOff(attempt++, signal);
        provider = await this.choose(options, signal, passed);
      }
      tried.add(provider);
      try {
        const result = await provider.ask<T>(method, params, { signal, priority, timeouts });
        this.#answeredAt = performance.now();
        if (required && result === null) throw new Failure("unknown-block", "the provider does not have it");
        return result;
      } catch (error) {
        if (!(error instanceof Failure) || error.kind === "reverted") throw error;
        if (error.kind === "timeout") timeouts++;
        if (error.isOutage || error.kind === "rate") {
          this.checkPatience(error, since, attempt);
          continue;
        }
        const isLack = error.kind === "no-state" || error.kind === "unsupported";
        if (isLack && options.ability) provider.noteLack(options.ability);
        passed.set(provider, (passed.get(provider) ?? 0) + (error.kind === "unsupported" ? refusals : 1));
        if ((passed.get(this.pick(options, passed) ?? provider) ?? 0) >= refusals) throw error;
      }
    }
  }

  /** Throws the failure if it has gone on for too long. */
  checkPatience(failure: Failure, since: number, attempt: number, answeredAt = this.#answeredAt): void {
    if (this.waitsForever) return;
    // A wrong URL or key does not mend itself, and the user is waiting. A rate limit does.
    const isMistake = failure.kind === "unauthorized" || /^(ECONNREFUSED|ENOTFOUND)$/.test(failure.message);
    if (isMistake && this.#admitted.size === 0 && attempt >= 3) throw failure;
    const patienceMs = this.#patienceMs * (failure.kind === "rate" ? 6 : 1);
    const pausedForMs = Math.min(...this.all.map(({ throttle }) => throttle.pausedForMs));
    if (performance.now() + pausedForMs - Math.max(since, answeredAt) > patienceMs) throw failure;
  }

  close(): void {
    for (const provider of this.all) provider.close();
  }

  async #admit(provider: Provider, signal: AbortSignal, timeouts: number): Promise<void> {
    const options = { signal, priority: "live", timeouts } as const;
    const [chainId] = await Promise.all([
      provider.ask<string>("eth_chainId", [], options),
      provider.readHead(signal, timeouts),
    ]);
    if (this.#admitted.size === 0) {
      const earlier = this.all.slice(0, this.all.indexOf(provider));
      await Promise.allSettled(earlier.map((each) => this.refresh(each, signal)));
    }
    const wrong = (why: string): WrongChain => {
      const message = `${provider.name} serves another chain than ${this.admitted[0]?.name ?? "the one that was indexed"} (${why}).`;
      this.holdups.note("WRONG_CHAIN", provider.id, `${message} It is not used.`, 30_000);
      return new WrongChain(message);
    };
    const { known } = this;
    if (known && this.#admitted.size === 0 && provider !== this.all[0]) {
      if (Number(chainId) !== Number(known.chainId))
        throw wrong(`chain id ${Number(chainId)}, not ${Number(known.chainId)}`);
      const block = await provider.ask<Block | null>(
        "eth_getBlockByNumber",
        [toHex(known.number), false],
        options,
      );
      if (block?.hash !== known.hash)
        throw wrong(`block ${known.number} ${block ? "differs" : "is missing"}`);
    }
    this.#chainId ??= chainId;
    if (Number(chainId) !== Number(this.#chainId)) {
      throw wrong(`chain id ${Number(chainId)}, not ${Number(this.#chainId)}`);
    }
    // Forks and development chains share an id. Blocks tell them apart.
    const reference = this.pick({});
    if (reference) {
      const lowest = Math.min(provider.head, reference.head);
      const number = Math.max(Math.min(lowest, 1), lowest - settledDepth);
      const [ours, theirs] = await Promise.all(
        [reference, provider].map((each) =>
          each.ask<Block | null>("eth_getBlockByNumber", [toHex(number), false], options),
        ),
      );
      if (!ours || !theirs) throw new Failure("unknown-block", `block ${number} is missing`);
      if (ours.hash !== theirs.hash) throw wrong(`block ${number} differs`);
    }
    this.holdups.clear("WRONG_CHAIN", provider.id);
    this.#admitted.add(provider);
  }
}
