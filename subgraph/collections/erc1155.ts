import { Address, BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import {
  Collection,
  TransferBatch,
  TransferSingle,
  URI,
} from "../../generated/templates/Erc1155Template/Collection";
import { isComplete, markIncomplete } from "../coverage/coverage";
import { isZero, numberedId } from "../shared/ids";
import { balanceOf, FAMILY, loadCollectible, newTransfer, setBalance, setUri } from "./collections";

/** A batch can name more ids than a handler may make calls. The rest are read when they next move. */
const URI_READS = 500;
const BALANCES_PER_CALL = 500;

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
      setBalance(
        collection,
        numberedId(collection, part[i]),
        account,
        known ? result.value[i] : BigInt.zero(),
      );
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
  let addsUp = isComplete(FAMILY, event.address) && ids.length == amounts.length;
  let uriReads = 0;
  for (let i = 0; i < ids.length && i < amounts.length; i++) {
    const token = loadCollectible(event.address, ids[i]);
    if (!token.isSet("uriBlock")) {
      if (uriReads++ < URI_READS) {
        const uri = Collection.bind(event.address).try_uri(ids[i]);
        setUri(token, uri.reverted ? null : uri.value, event.block);
      }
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
  const moved = ids.slice(0, amounts.length);
  readBalances(event.address, from, moved);
  readBalances(event.address, to, moved);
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
