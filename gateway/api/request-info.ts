import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Settings } from "../core/settings.ts";

/** A client's id is repeated in headers and logs, so anything but a plain token is replaced. */
export function requestIdOf(request: IncomingMessage): string {
  const given = request.headers["x-request-id"];
  return typeof given === "string" && /^[\w.:-]{1,128}$/.test(given) ? given : randomUUID();
}

export function baseUrlOf(settings: Settings, request: IncomingMessage): string {
  if (settings.publicUrl) return settings.publicUrl.replace(/\/+$/, "");
  const { host = "" } = request.headers;
  return `http://${/^[\w.:[\]-]{1,255}$/.test(host) ? host : `127.0.0.1:${request.socket.localPort}`}`;
}
