import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Formula, Item, ItemEvent, ItemMaterial } from "../../generated/schema";
import { Disenchanted, Enchanted, Transfer } from "../../generated/templates/FurnaceTemplate/Furnace";
import { addressOrNull, isZero, logId, numberedId, uint32Bytes } from "../shared/ids";
import { locate } from "../shared/logs";
import { small, UINT16_MAX } from "../shared/numbers";

function loadItem(furnace: Bytes, itemId: BigInt): Item {
  const id = numberedId(furnace, itemId);
  let item = Item.load(id);
  if (item == null) {
    item = new Item(id);
    item.furnace = furnace;
    item.itemId = itemId;
    item.status = "HELD";
  }
  return item;
}

/** Any move takes an item out of its parent. A move into one is followed by that parent's Enchanted. */
export function handleTransfer(event: Transfer): void {
  const item = loadItem(event.address, event.params.itemId);
  item.owner = addressOrNull(event.params.to);
  item.status = isZero(event.params.to) ? "DISENCHANTED" : "HELD";
  item.parent = null;
  item.save();
}

function newItemEvent(event: ethereum.Event, kind: string, item: Bytes, account: Bytes): ItemEvent {
  const change = new ItemEvent(logId(event));
  change.item = item;
  change.kind = kind;
  change.account = account;
  locate(change, event);
  return change;
}

function newMaterial(item: Item, position: i32, kind: string, contract: Bytes): ItemMaterial {
  const material = new ItemMaterial(item.id.concat(uint32Bytes(position)));
  material.item = item.id;
  material.position = position;
  material.kind = kind;
  material.contract = contract;
  return material;
}

function nest(item: Item, parent: Item): Bytes {
  item.status = "NESTED";
  item.parent = parent.id;
  item.save();
  return item.id;
}

export function handleEnchanted(event: Enchanted): void {
  const log = event.params;
  const item = loadItem(event.address, log.itemId);
  // Materials are immutable, and writing one twice would halt indexing.
  if (item.creator !== null) return;
  item.creator = log.user;
  item.createdAt = event.block.timestamp.toI64();
  const depth = small(log.depth, UINT16_MAX);
  if (depth >= 0) item.depth = depth;
  const formula = Formula.load(numberedId(event.address, log.formulaIndex));
  if (formula != null) {
    item.formula = formula.id;
    formula.total += 1;
    formula.save();
  }
  item.save();

  const nfts = log.nfts;
  const ids = log.ids;
  for (let i = 0; i < nfts.length && i < ids.length; i++) {
    const material = newMaterial(item, i, "NFT", nfts[i]);
    material.tokenId = ids[i];
    if (nfts[i].equals(event.address)) material.nestedItem = nest(loadItem(event.address, ids[i]), item);
    material.save();
  }

  const tokens = log.fts;
  const amounts = log.amounts;
  for (let i = 0; i < tokens.length && i < amounts.length; i++) {
    const material = newMaterial(item, nfts.length + i, "ERC20", tokens[i]);
    material.amount = amounts[i];
    material.save();
  }
  newItemEvent(event, "ENCHANTED", item.id, log.user).save();
}

/** The item's burn has its own Transfer, just before. */
export function handleDisenchanted(event: Disenchanted): void {
  const log = event.params;
  const change = newItemEvent(event, "DISENCHANTED", numberedId(event.address, log.itemId), log.user);
  change.root = numberedId(event.address, log.rootId);
  change.save();
}
