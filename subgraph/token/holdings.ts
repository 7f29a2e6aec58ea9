import { Address, BigInt, Bytes, Entity, ethereum } from "@graphprotocol/graph-ts";
import { Holding, Token } from "../../generated/schema";
import { postponed, Task } from "../backlog/tasks";
import { lookUpWallet } from "../identity/registrations";
import { amountFrom, isTrue, view } from "../shared/calls";
import { markDay, setBalance } from "../statements/days";
import { loadToken } from "./tokens";

/** Whether a Token's or a Holding's amounts were read at the end of this block, and so include its logs. */
export function seededIn(entity: Entity, block: ethereum.Block): boolean {
  const seededAt = entity.get("seededAt");
  return seededAt != null && seededAt.toI32() == block.number.toI32();
}

export function askBalance(token: Token, account: Bytes): BigInt {
  return amountFrom(view(token.id).try_balanceOf(Address.fromBytes(account)));
}

export function indexedBalance(token: Token, account: Bytes): BigInt {
  const holding = Holding.load(token.id.concat(account));
  return holding == null ? BigInt.zero() : holding.balance;
}

/** Takes the holding's amounts from the contract. Saves the token, whose unattributed supply this changes. */
export function readHolding(token: Token, holding: Holding, block: ethereum.Block): void {
  const account = Address.fromBytes(holding.account);
  const balance = askBalance(token, account);
  token.unattributedSupply = token.unattributedSupply.plus(holding.balance).minus(balance);
  token.save();
  setBalance(holding, balance, block);
  markDay(token.id, block);
  holding.seededAt = block.number.toI32();
  if (token.isSecurity) {
    holding.frozenAmount = amountFrom(view(token.id).try_getFrozenTokens(account));
    const frozen = view(token.id).try_isFrozen(account);
    // CMTAT 2 has another name for it.
    holding.frozen = isTrue(frozen.reverted ? view(token.id).try_frozen(account) : frozen);
  }
}

/** The caller saves the holding. */
export function loadHolding(address: Bytes, account: Bytes, block: ethereum.Block): Holding {
  const id = address.concat(account);
  let holding = Holding.load(id);
  if (holding != null) return holding;

  holding = new Holding(id);
  holding.token = address;
  holding.account = account;
  holding.balance = BigInt.zero();
  holding.frozenAmount = BigInt.zero();
  holding.frozen = false;
  const token = loadToken(address);
  if (!token.historyComplete || seededIn(token, block)) readHolding(token, holding, block);
  lookUpWallet(token, account, block);
  return holding;
}

export function rereadHolding(address: Bytes, account: Bytes, block: ethereum.Block): void {
  if (postponed(Task.Holding, address, account)) return;
  const holding = loadHolding(address, account, block);
  readHolding(loadToken(address), holding, block);
  holding.save();
}
