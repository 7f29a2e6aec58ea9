import { once } from "node:events";
import { connect, createServer, type NetConnectOpts, type Socket } from "node:net";
import { isLoopbackHost } from "./hosts.ts";
import { claimPort, retryLostPort } from "./ports.ts";

export interface GuardOptions {
  /** Taken where it is free. */
  port?: number;
  /** Where the service itself listens. */
  target: NetConnectOpts;
  /** Whether pages of an origin other than the service's own may call it. */
  allowsOrigin?(origin: string): boolean;
}

export interface Guard {
  port: number;
  stop(): Promise<void>;
}

/** Well above the 253 characters of a name. */
const maxLineLength = 1024;
const lingerMs = 5000;
const backlogRetryMs = 20;

export const refusals = {
  host: "This service answers only to localhost and loopback addresses, and the Host header names neither.",
  origin: "Web pages of this Origin may not call this service.",
};
type Header = keyof typeof refusals;

/**
 * Returns a function that takes a connection's bytes as they come, and names the first header that is not allowed.
 * It judges every line, wherever in the stream, so it cannot disagree with the service on where a request begins.
 * No JSON body has a line that starts with a bare word and a colon, and a client's WebSocket frames are masked.
 */
export function headerCheck(
  allows: Record<Header, (value: string) => boolean>,
): (chunk: Buffer) => Header | undefined {
  let unfinished = "";
  return (chunk) => {
    const text = unfinished + chunk.toString("latin1");
    for (const { 0: line, 1: name = "", 2: value = "", index } of text.matchAll(
      /\n(host|origin):([^\n]*)/gi,
    )) {
      const header = name.toLowerCase() as Header;
      const finished = index + line.length < text.length;
      if (line.length > maxLineLength || (finished && !allows[header](value.trim()))) return header;
    }
    const lastLine = text.lastIndexOf("\n");
    unfinished = lastLine < 0 || text.length - lastLine > maxLineLength ? "" : text.slice(lastLine);
    return undefined;
  };
}

function refuse(client: Socket, header: Header): void {
  const body = JSON.stringify({ error: { message: refusals[header] } });
  const head = `HTTP/1.1 403 Forbidden\r\nconnection: close\r\ncontent-type: application/json\r\ncontent-length: ${body.length}`;
  // Reads on for a moment, or a client that is still writing would meet a reset in place of the reason.
  client.resume().end(`${head}\r\n\r\n${body}`);
  setTimeout(() => client.destroy(), lingerMs).unref();
}

/** A Unix socket whose backlog is full refuses a connection, where TCP would make it wait. */
function reach(client: Socket, options: GuardOptions): void {
  if (client.destroyed) return;
  const service = connect({ ...options.target, noDelay: true }, () => forward(client, service, options));
  const abandon = (): void => void service.destroy();
  client.once("close", abandon);
  service.on("error", ({ code }: NodeJS.ErrnoException) => {
    client.off("close", abandon);
    if (code === "EAGAIN") setTimeout(reach, backlogRetryMs, client, options);
    // What the service has answered still goes out, such as its refusal of a body that is too large.
    else client.destroySoon();
  });
}

function forward(client: Socket, service: Socket, { allowsOrigin }: GuardOptions): void {
  const isOwn = (origin: string): boolean =>
    origin.startsWith("http://") &&
    origin.endsWith(`:${client.localPort}`) &&
    isLoopbackHost(origin.slice(7));
  const check = headerCheck({
    host: isLoopbackHost,
    origin: (origin) => isOwn(origin) || (allowsOrigin?.(origin) ?? false),
  });

  // A header's line ends before its request does, so the service never gets the whole of a refused one.
  client.on("data", function pass(chunk: Buffer) {
    const refused = check(chunk);
    if (refused) {
      client.off("data", pass);
      service.unpipe(client).destroy();
      refuse(client, refused);
    } else if (!service.write(chunk)) client.pause();
  });
  service.on("drain", () => client.resume());
  service.pipe(client);
  if (client.readableEnded) service.end();
  else client.on("end", () => service.end());
}

const targets = new Map<string, NetConnectOpts>();

/**
 * The Unix socket behind `url`, if that is a guard of this process. A guard adds about 0.1 ms to a call, which the
 * stack's own clients save: they make thousands to start the demo.
 */
export function socketBehind(url: string): string | undefined {
  const target = targets.get(new URL(url).host);
  return target && "path" in target ? target.path : undefined;
}

/**
 * Opens a loopback port for an HTTP or WebSocket service that checks neither Host nor Origin. It passes bytes, which
 * costs far less than an HTTP proxy that parses and rebuilds each request and answer.
 */
export function startGuard(options: GuardOptions): Promise<Guard> {
  return retryLostPort(async () => {
    const clients = new Set<Socket>();
    const server = createServer({ noDelay: true, allowHalfOpen: true }, (client) => {
      clients.add(client.on("error", () => {}).once("close", () => clients.delete(client)));
      reach(client, options);
    });
    const { port, release } = await claimPort(options.port);
    await once(server.listen(port, "127.0.0.1"), "listening").finally(release);
    const host = `127.0.0.1:${port}`;
    targets.set(host, options.target);
    async function stop(): Promise<void> {
      if (server.listening) targets.delete(host);
      const closed = new Promise((resolve) => server.close(resolve));
      for (const client of clients) client.destroy();
      await closed;
    }
    return { port, stop };
  });
}

/** CADASTRE_CORS_ORIGINS, which `up` has validated with the gateway's other settings. */
export function corsOrigins(): string[] {
  return (process.env.CADASTRE_CORS_ORIGINS ?? "").split(",").map((origin) => origin.trim());
}
