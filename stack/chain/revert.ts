import { decodeErrorResult, type Hex } from "viem";
import { knownErrors } from "./artifacts.ts";

export class RevertError extends Error {
  override readonly name = "RevertError";
  /** A require message, or a custom error such as `OfferClosed(3)`. */
  readonly reason: string;
  /** Absent for a read. */
  readonly hash: Hex | undefined;

  constructor(label: string, data: Hex | undefined, hash?: Hex) {
    const reason = decodeReason(data);
    super(`${label} reverted: ${reason}`);
    this.reason = reason;
    this.hash = hash;
  }
}

function decodeReason(data: Hex | undefined): string {
  if (data === undefined || data === "0x") return "no reason given";
  try {
    const { errorName, args = [] } = decodeErrorResult({ abi: knownErrors(), data });
    return errorName === "Error" ? String(args[0]) : `${errorName}(${args.join(", ")})`;
  } catch {
    return data;
  }
}
