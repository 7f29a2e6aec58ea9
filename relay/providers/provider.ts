import { createHash } from "node:crypto";
import type { Holdups } from "../holdups.ts";
import { isQuantity } from "../rpc.ts";
import { SharedWork } from "../waiting.ts";
import { Failure, readReply, redactor } from "./failure.ts";
import { httpTransport } from "./http.ts";
import { Limit } from "./limit.ts";
import { longPauseMs, type Priority, Throttle } from "./throttle.ts";
import type { Transport } from "./transport.ts";
import { WebSocketTransport } from "./websocket.ts";

/** What some providers lack. */
export type Ability = "archive" | "addressed logs" | "address-less logs" | "block receipts";

export interface Urgency {
  signal: AbortSignal;
  priority: Priority;
}

export interface AskOptions extends Urgency {
  /** How often this request has timed out. Each time allows it longer. */
  timeouts?: number;
  maxBytes?: number;
}

export const isProviderUrl = (text: string): boolean => /^(http|ws)s?:\/\//.test(text) && URL.canParse(text);

/** geth's cap. */
const maxAddresses = 1000;
const maxLogBlocks = 1_000_000;
const firstLogBlocks = 100;
const maxAnswerBytes = 64 * 2 ** 20;
const maxThrottled = 8;
const lackMs = 60_000;

/** One RPC endpoint, and what has been learned about it. */
export class Provider {
  /** For messages, which must not hold the URL. */
  readonly name: string;
  /** Names it in the cache, which must not hold the URL either. */
  readonly id: string;
  readonly transport: Transport;
  readonly throttle: Throttle;
  readonly logBlocks = {
    "addressed logs": new Limit(firstLogBlocks, maxLogBlocks),
    "address-less logs": new Limit(firstLogBlocks, maxLogBlocks),
  };
  readonly logAddresses = new Limit(maxAddresses, maxAddresses);
  /** By method and outcome, with a space between. */
  readonly requests = new Map<string, number>();
  /** The latest block that it last reported. */
  head = -1;
  /** Outages in a row. */
  failures = 0;
  fastestMs = Number.POSITIVE_INFINITY;

  readonly #holdups: Holdups;
  readonly #redact: (text: string) => string;
  readonly #lacksUntil = new Map<Ability, number>();
  readonly #headReads = new SharedWork<number>();
  /** The slowest of the recent answers, fading. */
  #slowMs = 0;
  /** Refusals for the rate in a row. */
  #throttled = 0;

  /** @param hasPeers whether another provider can be asked while this one pauses */
  constructor(url: string, name: string, holdups: Holdups, hasPeers: boolean) {
    const endpoint = new URL(url);
    this.name = name;
    this.id = createHash("sha256").update(url).digest("hex").slice(0, 8);
    this.transport = /^ws/.test(url) ? new WebSocketTransport(endpoint) : httpTransport(endpoint);
    this.throttle = new Throttle(hasPeers);
    this.#holdups = holdups;
    this.#redact = redactor(endpoint);
  }

  /** Whether any other provider would be the better choice. */
  get isUnavailable(): boolean {
    return this.failures >= 3 || this.#throttled >= maxThrottled || this.throttle.pausedForMs > longPauseMs;
  }

  lacks(ability: Ability): boolean {
    return (this.#lacksUntil.get(ability) ?? 0) > performance.now();
  }

  hasLacked(ability: Ability): boolean {
    return this.#lacksUntil.has(ability);
  }

  /** Lapses, since a plan can be changed and a balancer has many nodes. */
  noteLack(ability: Ability): void {
    this.#lacksUntil.set(ability, performance.now() + lackMs);
  }

  /** One attempt, within the provider's rate. */
  async ask<T>(method: string, params: unknown[], options: AskOptions): Promise<T> {
    const { signal, priority, timeouts = 0, maxBytes = maxAnswerBytes } = options;
    const admitted = this.throttle.acquire(priority, signal);
    if (this.throttle.isHolding && priority !== "live") this.#noteRate();
    const permit = await admitted;
    const usualMs = Math.max(/^eth_getLogs|trace/.test(method) ? 6000 : 2500, this.#slowMs * 3);
    const timeoutMs = Math.min(usualMs * 2 ** Math.max(0, timeouts - 1), 120_000);
    const started = performance.now();
    try {
      const reply = await this.transport.send(method, params, { signal, timeoutMs, maxBytes });
      const result = readReply(method, reply, this.#redact);
      const ms = performance.now() - started;
      this.fastestMs = Math.min(this.fastestMs, ms);
      this.#slowMs = Math.max(this.#slowMs * 0.98, ms);
      this.#record(method);
      return result as T;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (error.kind === "rate") permit.limited();
      if (error.retryAfterMs && error.kind !== "reverted") this.throttle.pause(error.retryAfterMs);
      this.#record(method, error);
      if (error.kind === "rate" && (error.retryAfterMs || this.#throttled >= maxThrottled)) this.#noteRate();
      throw error;
    } finally {
      permit.release();
    }
  }

  readHead(signal: AbortSignal, timeouts = 0): Promise<number> {
    return this.#headReads.run("", signal, async (signal) => {
      const head = await this.ask("eth_blockNumber", [], { signal, priority: "live", timeouts });
      if (!isQuantity(head)) throw new Failure("outage", "its block number is not a number");
      this.head = Number(head);
      return this.head;
    });
  }

  close(): void {
    this.throttle.close();
    this.transport.close();
  }

  #noteRate(): void {
    const { limit, pausedForMs } = this.throttle;
    const how =
      pausedForMs > longPauseMs
        ? `limits the rate of requests, and has asked for a pause of ${Math.ceil(pausedForMs / 1000)} s`
        : Number.isFinite(limit)
          ? `takes only about ${Math.round(limit)} requests a second`
          : "limits the rate of requests";
    const message = `${this.name} ${how}.`;
    this.#holdups.note("RATE_LIMITED", this.id, message, pausedForMs + 6000);
  }

  #record(method: string, failure?: Failure): void {
    const key = `${method} ${failure?.kind ?? "ok"}`;
    this.requests.set(key, (this.requests.get(key) ?? 0) + 1);
    if (!failure) this.#throttled = 0;
    if (failure?.kind === "rate") this.#throttled++;
    if (failure?.isOutage) {
      if (++this.failures < 3) return;
      const [code, what] =
        failure.kind === "quota"
          ? (["QUOTA", "says that the plan's allowance is used up"] as const)
          : failure.kind === "unauthorized"
            ? (["UNAUTHORIZED", "does not accept the key in its URL"] as const)
            : (["UNREACHABLE", "does not answer"] as const);
      this.#holdups.note(code, this.id, `${this.name} ${what} (${failure.message}).`, 150_000);
    } else if (this.failures > 0 && failure?.kind !== "refused") {
      this.failures = 0;
      for (const code of ["QUOTA", "UNAUTHORIZED", "UNREACHABLE"] as const)
        this.#holdups.clear(code, this.id);
    }
  }
}
