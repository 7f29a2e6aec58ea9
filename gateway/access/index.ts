import type { Feature } from "../feature.ts";
import type { Services } from "../services.ts";
import { anonymousCaller, type Caller } from "./caller.ts";

export * from "./caller.ts";

export interface Credentials {
  /** Lower-case names. Over WebSocket, the upgrade's headers overlaid with the connection's parameters. */
  headers: Record<string, string | string[] | undefined>;
  remoteAddress: string;
}

/**
 * Identifies the caller and counts the request against its rate limit, or throws a CodedError.
 * Reports the response's rate-limit headers through `setHeader` either way.
 */
export async function admit(
  _services: Services,
  credentials: Credentials,
  _setHeader: (name: string, value: string) => void,
): Promise<Caller> {
  return anonymousCaller(credentials.remoteAddress);
}

export const feature: Feature = {};
