import { Address, BigInt, Bytes, dataSource, ethereum, store } from "@graphprotocol/graph-ts";
import {
  Collectible,
  CollectibleBalance,
  CollectibleTransfer,
  Collection,
  OperatorApproval,
} from "../../generated/schema";
import { ApprovalForAll } from "../../generated/templates/Erc721Template/Collection";
import { cover } from "../coverage/coverage";
import { isZero, logId, numberedId, uint32Bytes } from "../shared/ids";
import { locate } from "../shared/logs";
import { readName, readSymbol } from "../shared/texts";

export const FAMILY = "COLLECTION";

function describe(collection: Collection): void {
  collection.name = readName(collection.id);
  collection.symbol = readSymbol(collection.id);
  collection.described = ethereum.hasCode(Address.fromBytes(collection.id)).inner;
  collection.save();
}

function start(standard: string, template: string, block: ethereum.Block): void {
  if (!cover(FAMILY, template, block)) return;
  const collection = new Collection(dataSource.address());
  collection.standard = standard;
  describe(collection);
}

export function startErc721(block: ethereum.Block): void {
  start("ERC721", "Erc721Template", block);
}

export function startErc1155(block: ethereum.Block): void {
  start("ERC1155", "Erc1155Template", block);
}

/** A new one is not saved. */
export function loadCollectible(address: Bytes, tokenId: BigInt): Collectible {
  const id = numberedId(address, tokenId);
  let collectible = Collectible.load(id);
  if (collectible != null) return collectible;

  const collection = Collection.load(address);
  if (collection != null && !collection.described) describe(collection);
  collectible = new Collectible(id);
  collectible.collection = address;
  collectible.tokenId = tokenId;
  return collectible;
}

export function setUri(collectible: Collectible, uri: string | null, block: ethereum.Block): void {
  collectible.uri = uri;
  collectible.uriBlock = block.number.toI32();
}

export function balanceOf(collectible: Bytes, account: Bytes): BigInt {
  const row = CollectibleBalance.load(collectible.concat(account));
  return row == null ? BigInt.zero() : row.balance;
}

export function setBalance(collection: Bytes, collectible: Bytes, account: Bytes, balance: BigInt): void {
  const id = collectible.concat(account);
  if (balance.isZero()) {
    store.remove("CollectibleBalance", id.toHexString());
    return;
  }
  const row = new CollectibleBalance(id);
  row.collection = collection;
  row.collectible = collectible;
  row.account = account;
  row.balance = balance;
  row.save();
}

/** Unsaved, and without its amount and operator. */
export function newTransfer(
  event: ethereum.Event,
  position: i32,
  collectible: Bytes,
  from: Bytes,
  to: Bytes,
): CollectibleTransfer {
  const transfer = new CollectibleTransfer(logId(event).concat(uint32Bytes(position)));
  transfer.collection = event.address;
  transfer.collectible = collectible;
  transfer.kind = isZero(from) ? "MINT" : isZero(to) ? "BURN" : "TRANSFER";
  transfer.from = from;
  transfer.to = to;
  locate(transfer, event);
  return transfer;
}

export function handleApprovalForAll(event: ApprovalForAll): void {
  const id = event.address.concat(event.params.owner).concat(event.params.operator);
  if (!event.params.approved) {
    store.remove("OperatorApproval", id.toHexString());
    return;
  }
  const approval = new OperatorApproval(id);
  approval.collection = event.address;
  approval.owner = event.params.owner;
  approval.operator = event.params.operator;
  approval.save();
}
