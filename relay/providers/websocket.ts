import { WebSocket } from "ws";
import { isQuantity } from "../rpc.ts";
import { unlessAborted } from "../waiting.ts";
import { Failure, type Reply } from "./failure.ts";
import { causeOf, parseJson, type SendOptions, type Transport } from "./transport.ts";

interface Message {
  id?: number;
  result?: unknown;
  params?: { result?: { number?: unknown } };
}

const maxMessageBytes = 64 * 2 ** 20;

/** Connects when there is a request to send, so the relay's look at each provider's head also reconnects it. */
export class WebSocketTransport implements Transport {
  readonly #url: URL;
  readonly #pending = new Map<number, (outcome: Reply | Failure) => void>();
  #connection: { socket: WebSocket; opened: Promise<void> } | undefined;
  #onHead: ((number: number) => void) | undefined;
  #subscription: "none" | "asked" | "live" = "none";
  #heardAt = 0;
  #id = 0;

  constructor(url: URL) {
    this.#url = url;
  }

  get announcesHeads(): boolean {
    return this.#subscription === "live";
  }

  watchHeads(listener: (number: number) => void): void {
    this.#onHead = listener;
  }

  async send(method: string, params: unknown[], { signal, timeoutMs }: SendOptions): Promise<Reply> {
    this.#connection ??= this.#connect();
    const { socket, opened } = this.#connection;
    const id = ++this.#id;
    const sentAt = performance.now();
    const outcome = new Promise<Reply | Failure>((resolve) => this.#pending.set(id, resolve));
    const timer = setTimeout(() => {
      this.#pending.get(id)?.(new Failure("timeout", "no answer in time"));
      // A connection can die without closing.
      if (this.#heardAt < sentAt) socket.terminate();
    }, timeoutMs);
    opened.then(() => socket.send(JSON.stringify({ jsonrpc: "2.0", id, method, params })));
    try {
      const reply = await unlessAborted(outcome, signal);
      if (reply instanceof Failure) throw reply;
      if (this.#onHead && this.#subscription === "none") this.#subscribe(socket);
      return reply;
    } finally {
      clearTimeout(timer);
      this.#pending.delete(id);
    }
  }

  close(): void {
    this.#connection?.socket.terminate();
  }

  /** Its id is 0, which no other request has. */
  #subscribe(socket: WebSocket): void {
    this.#subscription = "asked";
    socket.send(JSON.stringify({ jsonrpc: "2.0", id: 0, method: "eth_subscribe", params: ["newHeads"] }));
  }

  #connect(): { socket: WebSocket; opened: Promise<void> } {
    const socket = new WebSocket(this.#url, { maxPayload: maxMessageBytes });
    let ending: Reply | Failure = new Failure("outage", "the connection closed");
    socket.on("unexpected-response", (_request, { statusCode = 0, headers }) => {
      ending = { status: statusCode, retryAfter: headers["retry-after"], body: undefined };
      socket.terminate();
    });
    socket.on("error", (error) => {
      if (ending instanceof Failure) ending = new Failure("outage", causeOf(error));
    });
    socket.on("close", () => {
      this.#connection = undefined;
      this.#subscription = "none";
      for (const settle of this.#pending.values()) settle(ending);
    });
    socket.on("message", (data) => {
      this.#heardAt = performance.now();
      const body = parseJson(String(data)) as Message | null | undefined;
      const head = body?.params?.result?.number;
      if (isQuantity(head)) {
        // Only now, so that polling goes on where a subscription is accepted and then stays silent.
        this.#subscription = "live";
        this.#onHead?.(Number(head));
      } else if (body?.id) {
        this.#pending.get(body.id)?.({ status: 200, body });
      }
    });
    return { socket, opened: new Promise((resolve) => socket.once("open", resolve)) };
  }
}
