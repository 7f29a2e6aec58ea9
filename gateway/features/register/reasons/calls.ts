// The calls that move a token, as subgraph/statements/reasons.ts knows them, read from a transaction's trace.
import { decodeFunctionData, type Hex, parseAbi, zeroAddress } from "viem";
import type { TransferReason, TransferRow } from "../../../graph-node/index.ts";

export type Reason = TransferReason | "MINT" | "BURN" | "UNKNOWN";

export interface Explanation {
  reason: Reason;
  agent: Hex | null;
}

/** A call as the `callTracer` of geth and other nodes reports it. */
export interface Frame {
  type?: string;
  from?: Hex;
  to?: Hex;
  input?: Hex;
  error?: string;
  calls?: Frame[];
}

/** A movement that a call asked of a token. A recovery names no amount. */
export interface Instruction extends Explanation {
  token: Hex;
  from: Hex;
  to: Hex;
  amount: bigint | null;
}

const abi = parseAbi([
  "function transfer(address to, uint256 amount)",
  "function transferFrom(address from, address to, uint256 amount)",
  "function batchTransfer(address[] to, uint256[] amounts)",
  "function forcedTransfer(address from, address to, uint256 amount)",
  "function forcedTransfer(address from, address to, uint256 amount, bytes data)",
  "function batchForcedTransfer(address[] from, address[] to, uint256[] amounts)",
  "function recoveryAddress(address lost, address found, address identity)",
  "function mint(address to, uint256 amount)",
  "function batchMint(address[] to, uint256[] amounts)",
  "function burn(address from, uint256 amount)",
  "function batchBurn(address[] from, uint256[] amounts)",
]);

type OneOrMany<Value> = Value | readonly Value[];
type Asked = [Reason, from: OneOrMany<Hex>, to: OneOrMany<Hex>, amount: OneOrMany<bigint> | null];

function askedBy(caller: Hex, data: Hex): Asked {
  const { functionName, args } = decodeFunctionData({ abi, data });
  switch (functionName) {
    case "transfer":
    case "batchTransfer":
      return ["ORDINARY", caller, args[0], args[1]];
    case "transferFrom":
      return ["ORDINARY", args[0], args[1], args[2]];
    case "forcedTransfer":
    case "batchForcedTransfer":
      return ["FORCED", args[0], args[1], args[2]];
    case "recoveryAddress":
      return ["RECOVERY", args[0], args[1], null];
    case "mint":
    case "batchMint":
      return ["MINT", zeroAddress, args[0], args[1]];
    case "burn":
    case "batchBurn":
      return ["BURN", args[0], zeroAddress, args[1]];
  }
}

const lower = (hex: Hex): Hex => hex.toLowerCase() as Hex;

function instructionsOfCall(caller: Hex, token: Hex, input: Hex): Instruction[] {
  let asked: Asked;
  try {
    asked = askedBy(caller, input);
  } catch {
    return [];
  }
  const [reason, from, to, amounts] = asked;
  const agent = reason === "ORDINARY" ? null : caller;
  return [amounts].flat().flatMap((amount, index) => {
    const [sender, recipient] = [from, to].map((side) => (typeof side === "string" ? side : side[index]));
    return sender && recipient
      ? { reason, agent, token, from: lower(sender), to: lower(recipient), amount }
      : [];
  });
}

/** A call that failed did nothing, and nor did those beneath it. A proxy's DELEGATECALL only repeats its own call. */
export function instructionsIn({ type, from, to, input, error, calls }: Frame): Instruction[] {
  if (error) return [];
  const own = type === "CALL" && from && to && input ? instructionsOfCall(lower(from), lower(to), input) : [];
  return [...own, ...(calls ?? []).flatMap(instructionsIn)];
}

/** What all the calls that name a transfer agree on. Null if none names it, or they differ on the reason. */
export function explanationAmong(instructions: Instruction[], transfer: TransferRow): Explanation | null {
  const named = instructions.filter(
    ({ token, from, to, amount, reason }) =>
      token === transfer.token &&
      from === transfer.from &&
      to === transfer.to &&
      // Every recovery is known from its log.
      (transfer.reason === "RECOVERY" ? reason === "RECOVERY" : amount === BigInt(transfer.amount)),
  );
  const [first] = named;
  if (!first || named.some(({ reason }) => reason !== first.reason)) return null;
  return {
    reason: first.reason,
    agent: named.every(({ agent }) => agent === first.agent) ? first.agent : null,
  };
}
