import type { IncomingMessage } from "node:http";
import { baseUrlOf } from "../api/request-info.ts";
import { CodedError } from "../core/errors.ts";
import type { Settings } from "../core/settings.ts";

/** Takes the name in a Host header: in lower case, without the port, and an IPv6 address in brackets. */
export type HostRule = (hostname: string) => boolean;

const hostOf = (url: string): string | undefined => (URL.canParse(url) ? new URL(url).host : undefined);

/** Whether the request comes from no web page, from one of the gateway's own, or from a listed origin. */
export function allowsOrigin(settings: Settings, request: IncomingMessage): boolean {
  const { origin } = request.headers;
  if (!origin || settings.corsOrigins.includes("*") || settings.corsOrigins.includes(origin)) return true;
  const host = hostOf(origin);
  return host !== undefined && [request.headers.host, hostOf(baseUrlOf(settings, request))].includes(host);
}

/**
 * Why a request is refused, if it is. With no rule, a proxy is taken to judge the Host, and the browser the Origin.
 * Every browser sends a Host, so a request without one comes from no web page.
 */
export function foreignRequestError(
  settings: Settings,
  answersTo: HostRule | undefined,
  request: IncomingMessage,
): CodedError | undefined {
  if (!answersTo) return undefined;
  const { host } = request.headers;
  if (host && !answersTo(host.toLowerCase().replace(/:\d*$/, ""))) {
    const message =
      "This gateway does not answer to the name in the Host header. To use that name, set CADASTRE_PUBLIC_URL.";
    return new CodedError("FORBIDDEN", message);
  }
  if (allowsOrigin(settings, request)) return undefined;
  const message = "Web pages of this Origin may not call the gateway. List it in CADASTRE_CORS_ORIGINS.";
  return new CodedError("FORBIDDEN", message);
}
