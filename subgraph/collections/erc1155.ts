import { Address, BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Collectible } from "../../generated/schema";
import {
  Collection,
  TransferBatch,
  TransferSingle,
  URI,
} from "../../generated/templates/Erc1155Template/Collection";
import { isComplete, markIncomplete } from "../coverage/coverage";
import { isZero, numberedId } from "../shared/ids";
import { balanceOf, FAMILY, loadCollectible, newTransfer, setBalance, setUri } from "./collections";

// A handler's gas bounds its calls, its writes and their size, and one batch could exceed any of them.
const MAX_ENTRIES = 10_000;
const MAX_URI_READS = 500;
const MAX_URI_TEXT = 1_000_000;
const BALANCES_PER_CALL = 500;

let uriReads = 0;
let uriText = 0;

/** Past this handler's share, the URI is left for when the token next moves. */
function readUri(token: Collectible, event: ethereum.Event): void {
  if (uriReads++ >= MAX_URI_READS || uriText > MAX_URI_TEXT) return;
  const uri = Collection.bind(event.address).try_uri(token.tokenId);
  if (!uri.reverted) uriText += uri.value.length;
  setUri(token, uri.reverted ? null : uri.value, event.block);
}

/** False if the sender's balance does not cover it, so that some earlier credit was never logged. */
function move(collection: Bytes, collectible: Bytes, from: Bytes, to: Bytes, amount: BigInt): boolean {
  if (amount.isZero()) return true;
  if (!isZero(from)) {
    const held = balanceOf(collectible, from);
    if (held < amount) return false;
    setBalance(collection, collectible, from, held - amount);
  }
  if (!isZero(to)) setBalance(collection, collectible, to, balanceOf(collectible, to) + amount);
  return true;
}

/** Takes balances from the end of the block. One that the contract will not tell is left unlisted. */
function readBalances(collection: Address, account: Address, ids: BigInt[]): void {
  if (isZero(account)) return;
  for (let start = 0; start < ids.length; start += BALANCES_PER_CALL) {
    const part = ids.slice(start, start + BALANCES_PER_CALL);
    const accounts = new Array<Address>(part.length).fill(account);
    const result = Collection.bind(collection).try_balanceOfBatch(accounts, part);
    const known = !result.reverted && result.value.length == part.length;
    for (let i = 0; i < part.length; i++) {
      const token = numberedId(collection, part[i]);
      if (Collectible.load(token) == null) continue;
      setBalance(collection, token, account, known ? result.value[i] : BigInt.zero());
    }
  }
}

/** Entry by entry, because a batch may repeat an id. */
function transferAll(
  event: ethereum.Event,
  operator: Address,
  from: Address,
  to: Address,
  ids: BigInt[],
  amounts: BigInt[],
): void {
  const entries = min(min(ids.length, amounts.length), MAX_ENTRIES);
  let addsUp = isComplete(FAMILY, event.address) && entries == ids.length && entries == amounts.length;
  for (let i = 0; i < entries; i++) {
    const token = loadCollectible(event.address, ids[i]);
    if (!token.isSet("uriBlock")) {
      readUri(token, event);
      token.save();
    }
    addsUp = addsUp && move(event.address, token.id, from, to, amounts[i]);

    const transfer = newTransfer(event, i, token.id, from, to);
    transfer.operator = operator;
    transfer.amount = amounts[i];
    transfer.save();
  }
  if (addsUp) return;

  markIncomplete(FAMILY, event.address);
  readBalances(event.address, from, ids);
  readBalances(event.address, to, ids);
}

export function handleTransferSingle(event: TransferSingle): void {
  const log = event.params;
  transferAll(event, log.operator, log.from, log.to, [log.id], [log.value]);
}

export function handleTransferBatch(event: TransferBatch): void {
  const log = event.params;
  transferAll(event, log.operator, log.from, log.to, log.ids, log.values);
}

export function handleURI(event: URI): void {
  const token = loadCollectible(event.address, event.params.id);
  setUri(token, event.params.value, event.block);
  token.save();
}
