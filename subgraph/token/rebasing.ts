import { BigInt, ethereum } from "@graphprotocol/graph-ts";
import { Token } from "../../generated/schema";
import { addressFrom, view } from "../shared/calls";
import { rereadHolding, seededIn } from "./holdings";
import { askSupply, correctSupply, loadToken, readMetadata, readOpeningSupply } from "./tokens";

// For logs that name no holder, after which any balance may be another.

/** Each rebase costs a call for each holder. Past this, the token is left to show a supply that they do not add up to. */
const REREAD_HOLDERS = 1000;

/** Whether the supply is not what the logs add up to. It is then taken from the contract. */
export function supplyMoved(token: Token, block: ethereum.Block): boolean {
  const known = token.totalSupply;
  if (known === null) return false;
  if (seededIn(token, block)) return token.openingAt != token.seededAt;
  const supply = askSupply(token);
  if (supply === null || (supply as BigInt).equals(known as BigInt)) return false;
  correctSupply(token, supply, block);
  token.save();
  return true;
}

function followRebase(token: Token, block: ethereum.Block): void {
  if (!supplyMoved(token, block) || token.tooManyHolders) return;
  const holdings = token.holdings.load();
  if (holdings.length > REREAD_HOLDERS) {
    token.tooManyHolders = true;
    token.save();
    return;
  }
  for (let i = 0; i < holdings.length; i++) {
    if (!seededIn(holdings[i], block)) rereadHolding(token.id, holdings[i].account, block);
  }
}

export function handleRebase(event: ethereum.Event): void {
  followRebase(loadToken(event.address), event.block);
}

/** Tether issues to its owner and redeems from it, and logs the amount alone. */
export function handleOwnerSupply(event: ethereum.Event): void {
  if (!supplyMoved(loadToken(event.address), event.block)) return;
  const owner = addressFrom(view(event.address).try_owner());
  if (owner !== null) rereadHolding(event.address, owner, event.block);
}

export function handleTokenRenamed(event: ethereum.Event): void {
  const token = loadToken(event.address);
  readMetadata(token);
  token.save();
}

/** New code, or a split, can change the decimals, and the balances with them. */
export function handleTokenUpgraded(event: ethereum.Event): void {
  const token = loadToken(event.address);
  readMetadata(token);
  readOpeningSupply(token, event.block);
  token.save();
  followRebase(token, event.block);
}
