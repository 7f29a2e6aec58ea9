import { Address, BigInt, Bytes, Entity, ethereum } from "@graphprotocol/graph-ts";
import { Views } from "../../generated/TokenSource/Views";
import { addressOrNull } from "./ids";
import { small } from "./numbers";

// Two rules hold for every call in the mappings.
// - It returns the state at the END of the block. A log that sets a value may be applied on top of it, since the
//   block's last such log agrees with it. A log that adds to a value may not.
// - It goes only to a contract that a configured source leads to, never to whoever emitted a log.

/**
 * Calls and signature checks for one handler. graph-node fails a handler at about 200,000 calls or at 2 GiB of
 * memory, which is never freed, and a signature check takes 53 kB. This is far below both so that tests can exceed it.
 */
const BUDGET = 1000;

/** Above the contracts' own limits: 50 issuers, 25 modules, 15 topics. */
const LIST_LIMIT = 200;

/** Each handler runs in a new instance of the module, so this starts at zero. */
let spent = 0;

export function spend(): void {
  spent++;
}

/** A binding for one call, counted against the handler's budget. */
export function view(contract: Bytes): Views {
  spend();
  return Views.bind(Address.fromBytes(contract));
}

export function overBudget(): boolean {
  return spent >= BUDGET;
}

export function addressFrom(result: ethereum.CallResult<Address>): Bytes | null {
  return result.reverted ? null : addressOrNull(result.value);
}

export function amountFrom(result: ethereum.CallResult<BigInt>): BigInt {
  return result.reverted ? BigInt.zero() : result.value;
}

export function isTrue(result: ethereum.CallResult<boolean>): boolean {
  return !result.reverted && result.value;
}

export function listFrom<T>(result: ethereum.CallResult<T[]>): T[] {
  return result.reverted ? [] : result.value.slice(0, LIST_LIMIT);
}

/** Sets a nullable Int, which the generated setter cannot make null. */
export function setSmall(entity: Entity, field: string, result: ethereum.CallResult<BigInt>, max: i32): void {
  const value = result.reverted ? -1 : small(result.value, max);
  if (value < 0) entity.unset(field);
  else entity.setI32(field, value);
}
