import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { FreezeEvent } from "../../generated/schema";
import {
  AddressFrozen,
  TokensFrozen,
  TokensUnfrozen,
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

export function handleAddressFrozen(event: AddressFrozen): void {
  const params = event.params;
  const holding = loadHolding(event.address, params.account, event.block);
  holding.frozen = params.frozen;
  holding.save();

  const change = newFreezeEvent(event, params.frozen ? "ADDRESS_FROZEN" : "ADDRESS_UNFROZEN", params.account);
  change.agent = params.agent;
  change.save();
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
