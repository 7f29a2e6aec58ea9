// A snapshot holds its connection while it waits for the RPC. So only some may do that at once, and other
// requests wait for their turn without a snapshot: however slow the RPC, the rest of the pool stays free.
import { setMaxListeners } from "node:events";
import { createPublicClient, type PublicClient } from "viem";
import { perGateway, type Services } from "./services.ts";

/** An RPC that has answered nothing for this long is not worth queueing for. */
const silenceMs = 3000;

class Turns {
  #free: number;
  readonly #queue = new Set<(granted: boolean) => void>();
  #answers = 0;
  #silent = false;

  constructor(count: number) {
    this.#free = count;
  }

  /** @param borrow goes over the count, unless the RPC is silent */
  take(borrow = false): boolean {
    if (this.#free <= 0 && (!borrow || this.#silent)) return false;
    this.#free -= 1;
    return true;
  }

  /** False if the RPC is silent, or falls silent before a turn is free. */
  async wait(): Promise<boolean> {
    if (this.take()) return true;
    return !this.#silent && new Promise((resolve) => this.#queue.add(resolve));
  }

  giveBack(): void {
    const [next] = this.#queue;
    if (next && this.#free >= 0 && this.#queue.delete(next)) next(true);
    else this.#free += 1;
  }

  async watch<Result>(call: Promise<Result>): Promise<Result> {
    const before = this.#answers;
    let late = false;
    const timer = setTimeout(() => {
      late = true;
      if (this.#answers !== before) return;
      this.#silent = true;
      for (const refuse of this.#queue) refuse(false);
      this.#queue.clear();
    }, silenceMs);
    try {
      return await call;
    } finally {
      clearTimeout(timer);
      if (!late) {
        this.#answers += 1;
        this.#silent = false;
      }
    }
  }
}

const turnsOf = perGateway(({ settings }) => new Turns(Math.max(1, Math.floor(settings.poolSize / 2))));

interface TurnOptions {
  /** A request that cannot, such as a mutation that is reading its result, borrows a turn if none is free. */
  canStartOver: boolean;
  onFirstCall?: () => void;
}

/** One request's way to the RPC. Its first call takes a turn, and without one its calls fail at once. */
export class RpcTurn {
  readonly #services: Services;
  readonly #options: TurnOptions;
  #state: "unused" | "held" | "missed" | "over" = "unused";
  #calls: AbortController | undefined;
  #client: PublicClient | undefined;

  constructor(services: Services, options: TurnOptions) {
    this.#services = services;
    this.#options = options;
  }

  get client(): PublicClient {
    const { transport, request, ccipRead, cacheTime } = this.#services.rpc;
    const inTurn = async (call: never, options?: object): Promise<unknown> => {
      if (!this.#claim()) throw new Error("This request has no turn at the RPC");
      if (!this.#calls) {
        this.#calls = new AbortController();
        setMaxListeners(0, this.#calls.signal);
      }
      // viem would share a call with other requests, and the first of them to end would abort it for all.
      return turnsOf(this.#services).watch(
        request(call, { ...options, dedupe: false, signal: this.#calls.signal }),
      );
    };
    this.#client ??= createPublicClient({
      transport: () => ({ config: transport, request: inTurn as typeof request }),
      ccipRead,
      cacheTime,
    });
    return this.#client;
  }

  /** Whether a call failed only because no turn was free. The request should close its snapshot, and `wait`. */
  get missed(): boolean {
    return this.#state === "missed";
  }

  /** Afterwards calls go through or, if the RPC is silent, fail for good. */
  async wait(): Promise<void> {
    const turns = turnsOf(this.#services);
    const granted = await turns.wait();
    if (this.missed) this.#state = granted ? "held" : "over";
    else if (granted) turns.giveBack();
  }

  /** Also drops the calls that are under way. */
  end(): void {
    if (this.#state === "held") turnsOf(this.#services).giveBack();
    this.#state = "over";
    this.#calls?.abort();
  }

  #claim(): boolean {
    if (this.#state === "unused") {
      const { canStartOver, onFirstCall } = this.#options;
      if (turnsOf(this.#services).take(!canStartOver)) this.#state = "held";
      else this.#state = canStartOver ? "missed" : "over";
      onFirstCall?.();
    }
    return this.#state === "held";
  }
}
