import type { IncomingMessage } from "node:http";
import type { WebSocket } from "ws";
import { streamLimits } from "./stream-limits.ts";

/** One WebSocket, with a bound on what it buffers and a check that someone is still there. */
export class SocketConnection {
  readonly socket: WebSocket;
  readonly request: IncomingMessage;
  /** Queries and mutations under way. */
  operations = 0;
  #backlog: Promise<void> | undefined;
  #heardAt = Date.now();

  constructor(socket: WebSocket, request: IncomingMessage) {
    this.socket = socket;
    this.request = request;
    const heartbeat = setInterval(() => this.#beat(), streamLimits.heartbeatMs);
    socket.on("pong", () => {
      this.#heardAt = Date.now();
    });
    // The answers to pings are buffered like any other.
    socket.on("ping", () => this.#congestion());
    socket.once("close", () => clearInterval(heartbeat));
    // ws closes the connection itself, with the code that says what was wrong with it.
    socket.on("error", () => {});
  }

  /** While the reader is behind, returns a promise of when it has caught up or gone. */
  send(text: string): Promise<void> | undefined {
    if (this.socket.readyState !== this.socket.OPEN) return undefined;
    this.socket.send(text);
    return this.#congestion();
  }

  close(code: number, reason: string): void {
    // A close frame holds 123 bytes of reason.
    this.socket.close(code, reason.replace(/[^ -~]/g, "?").slice(0, 123));
    setTimeout(() => this.socket.terminate(), streamLimits.farewellMs).unref();
  }

  /** Nothing more is read from a client that does not read, or it could ask for answers without end. */
  #congestion(): Promise<void> | undefined {
    const { socket } = this;
    if (this.#backlog || socket.bufferedAmount < streamLimits.bufferedBytes) return this.#backlog;
    socket.pause();
    this.#backlog = new Promise((resolve) => {
      // The callback runs once all that precedes the ping has left, or the socket has closed.
      socket.ping(undefined, undefined, () => {
        this.#backlog = undefined;
        socket.resume();
        resolve();
      });
    });
    return this.#backlog;
  }

  #beat(): void {
    if (Date.now() - this.#heardAt > streamLimits.stallMs) this.socket.terminate();
    else this.socket.ping();
  }
}
