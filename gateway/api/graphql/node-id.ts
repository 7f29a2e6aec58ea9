import { CodedError } from "../../core/errors.ts";
import type { View } from "../../graph-node/index.ts";

/** What a `nodeId` says. It is not secret and ends up in URLs, so `key` holds no personal data. */
export interface NodeAddress {
  type: string;
  key: string;
  /** Absent at the head, so that the id stays the same from block to block. */
  recordDate?: { block: number; now: number; kycTime: number | null };
}

const maxLength = 1024;
/** The last second of the year 9999. */
const maxSeconds = 253_402_300_799;

export function invalidNodeId(): CodedError {
  return new CodedError(
    "BAD_USER_INPUT",
    "`nodeId` must be the `nodeId` of an object, as this API returns it.",
  );
}

export function encodeNodeId(type: string, key: string, moment?: View["moment"]): string {
  const date = moment?.block == null ? [] : [moment.block, moment.now, moment.kycTime?.getTime() ?? null];
  return Buffer.from(JSON.stringify([type, key, ...date])).toString("base64url");
}

function isWithin(value: unknown, most: number): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;
}

export function decodeNodeId(nodeId: string): NodeAddress {
  if (nodeId.length > maxLength) throw invalidNodeId();
  let parts: unknown;
  try {
    parts = JSON.parse(Buffer.from(nodeId, "base64url").toString());
  } catch {
    throw invalidNodeId();
  }
  const [type, key, block, now, kycTime]: unknown[] = Array.isArray(parts) ? parts : [];
  if (typeof type !== "string" || typeof key !== "string") throw invalidNodeId();
  if (block === undefined) return { type, key };
  if (!isWithin(block, 2 ** 31 - 1) || !isWithin(now, maxSeconds)) throw invalidNodeId();
  if (kycTime === null) return { type, key, recordDate: { block, now, kycTime } };
  if (!isWithin(kycTime, maxSeconds * 1000)) throw invalidNodeId();
  return { type, key, recordDate: { block, now, kycTime } };
}
