import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { FreezeEvent } from "../../generated/schema";
import {
  AddressFrozen,
  Freeze,
  TokensFrozen,
  TokensUnfrozen,
  Unfreeze,
} from "../../generated/templates/SecurityTemplate/Security";
import { logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { isNegative } from "../shared/numbers";
import { loadHolding, seededIn } from "./holdings";

function newFreezeEvent(event: ethereum.Event, kind: string, account: Bytes): FreezeEvent {
  const change = new FreezeEvent(logId(event));
  change.token = event.address;
  change.kind = kind;
  change.account = account;
  locate(change, event);
  return change;
}

function setFrozen(event: ethereum.Event, account: Bytes, frozen: boolean, agent: Bytes): void {
  const holding = loadHolding(event.address, account, event.block);
  holding.frozen = frozen;
  holding.save();

  const change = newFreezeEvent(event, frozen ? "ADDRESS_FROZEN" : "ADDRESS_UNFROZEN", account);
  change.agent = agent;
  change.save();
}

/** CMTAT 3 and Hedera's ATS add a last parameter to T-REX's three freeze logs, which these handlers do not read. */
export function handleAddressFrozen(event: AddressFrozen): void {
  setFrozen(event, event.params.account, event.params.frozen, event.params.agent);
}

/** CMTAT 2, with or without a reason. */
export function handleFreeze(event: Freeze): void {
  setFrozen(event, event.params.account, true, event.params.agent);
}

export function handleUnfreeze(event: Unfreeze): void {
  setFrozen(event, event.params.account, false, event.params.agent);
}

/** A forced transfer or a burn logs what it unfreezes, so transfers leave this amount alone. */
function changeFrozenAmount(event: ethereum.Event, account: Bytes, amount: BigInt, frozen: boolean): void {
  const holding = loadHolding(event.address, account, event.block);
  if (!seededIn(holding, event.block)) {
    const total = frozen ? holding.frozenAmount.plus(amount) : holding.frozenAmount.minus(amount);
    holding.frozenAmount = isNegative(total) ? BigInt.zero() : total;
  }
  holding.save();

  const change = newFreezeEvent(event, frozen ? "TOKENS_FROZEN" : "TOKENS_UNFROZEN", account);
  change.amount = amount;
  change.save();
}

export function handleTokensFrozen(event: TokensFrozen): void {
  changeFrozenAmount(event, event.params.account, event.params.amount, true);
}

export function handleTokensUnfrozen(event: TokensUnfrozen): void {
  changeFrozenAmount(event, event.params.account, event.params.amount, false);
}
