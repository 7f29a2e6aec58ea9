import { Address, BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Holding, Token } from "../../generated/schema";
import { Transfer } from "../../generated/templates/Erc20Template/Erc20";
import { isCovered } from "../coverage/coverage";
import { view } from "../shared/calls";
import { isZero, uint256Bytes } from "../shared/ids";
import { recordUnread, TRANSFER_TOPIC } from "../shared/unread-logs";
import { askBalance, indexedBalance, rereadHolding, seededIn } from "./holdings";
import { askSupply, loadToken, readMissingMetadata, readSupply } from "./tokens";
import { applyTransfer, handleTransfer } from "./transfers";

// A Transfer with one indexed parameter, or three, does not say what its words mean. The token's views do, once.

enum Layout {
  Unknown,
  FromIndexed,
  ToIndexed,
  AmountIndexed,
  AllIndexed,
  Collectible,
}

class Reading {
  constructor(
    public from: Bytes,
    public to: Bytes,
    public amount: BigInt,
  ) {}
}

/** Null for a word that is too large to be one. */
function asAddress(word: BigInt): Bytes | null {
  const bytes = uint256Bytes(word);
  return isZero(Bytes.fromUint8Array(bytes.slice(0, 12))) ? Bytes.fromUint8Array(bytes.slice(12)) : null;
}

/** The topic, then the two words of data. The topic is decoded as an address, so an amount there keeps its low 160 bits. */
function wordOf(event: ethereum.Event, place: i32): BigInt {
  const value = event.parameters[place].value;
  if (value.kind != ethereum.ValueKind.ADDRESS) return value.toBigInt();
  return BigInt.fromUnsignedBytes(Bytes.fromUint8Array(value.toAddress().slice(0).reverse()));
}

function readAs(layout: Layout, event: ethereum.Event): Reading | null {
  if (layout == Layout.Unknown) return null;
  const from = asAddress(wordOf(event, layout == Layout.FromIndexed ? 0 : 1));
  const to = asAddress(wordOf(event, layout == Layout.FromIndexed ? 1 : layout == Layout.ToIndexed ? 0 : 2));
  if (from === null || to === null) return null;
  return new Reading(from, to, wordOf(event, layout == Layout.AmountIndexed ? 0 : 2));
}

function movedBy(token: Token, account: Bytes, change: BigInt): boolean {
  return isZero(account) || askBalance(token, account).equals(indexedBalance(token, account).plus(change));
}

/** Whether the balances at the end of the block bear this reading out. A mint is often passed on within it. */
function fits(token: Token, reading: Reading, block: ethereum.Block): boolean {
  const amount = reading.amount;
  if (amount.isZero() || reading.from.equals(reading.to)) return false;
  if (!isZero(reading.from)) {
    return movedBy(token, reading.from, amount.neg()) && movedBy(token, reading.to, amount);
  }
  const before = token.totalSupply;
  const supply = askSupply(token);
  if (before === null || supply === null) return false;
  const minted = seededIn(token, block)
    ? token.unattributedSupply.ge(amount)
    : (supply as BigInt).gt(before as BigInt);
  return minted && askBalance(token, reading.to).gt(indexedBalance(token, reading.to));
}

function learnLayout(token: Token, event: ethereum.Event): Layout {
  let found = Layout.Unknown;
  for (let layout = Layout.FromIndexed; layout <= Layout.AmountIndexed; layout++) {
    const reading = readAs(layout, event);
    if (reading == null || !fits(token, reading, event.block)) continue;
    if (found != Layout.Unknown) return Layout.Unknown;
    found = layout;
  }
  return found;
}

/** Without its direction there is no transfer to list, but the balances can still be right. */
function rereadParties(token: Token, event: ethereum.Event): void {
  readMissingMetadata(token);
  if (!seededIn(token, event.block)) readSupply(token, event.block);
  token.historyComplete = false;
  token.save();
  for (let place = 0; place < 3; place++) {
    const account = asAddress(wordOf(event, place));
    if (account === null || isZero(account)) continue;
    if (Holding.load(token.id.concat(account)) != null || !askBalance(token, account).isZero()) {
      rereadHolding(token.id, account, event.block);
    }
  }
  recordUnread(event, Bytes.fromHexString(TRANSFER_TOPIC), 1);
}

export function handlePartlyIndexedTransfer(event: ethereum.Event): void {
  const token = loadToken(event.address);
  let layout = token.transferLayout;
  if (layout == Layout.Unknown || layout > Layout.AmountIndexed) {
    layout = learnLayout(token, event);
    token.transferLayout = layout;
    token.save();
  }
  const reading = readAs(layout, event);
  if (reading == null) rereadParties(token, event);
  else applyTransfer(event, reading.from, reading.to, reading.amount);
}

/** In this layout the last topic is an ERC-721's token id, unless the contract is no collection. */
export function handleFullyIndexedTransfer(event: Transfer): void {
  const token = loadToken(event.address);
  if (token.transferLayout < Layout.AllIndexed) {
    const self = Address.fromBytes(token.id);
    const collection =
      isCovered("COLLECTION", token.id) || !view(token.id).try_isApprovedForAll(self, self).reverted;
    token.transferLayout = collection ? Layout.Collectible : Layout.AllIndexed;
    token.save();
  }
  if (token.transferLayout == Layout.AllIndexed) handleTransfer(event);
}
