import { Entity, ethereum, Value } from "@graphprotocol/graph-ts";

/** Fills in the four fields that every log entity has. */
export function locate(entity: Entity, event: ethereum.Event): void {
  entity.setI32("blockNumber", event.block.number.toI32());
  entity.setI32("logIndex", event.logIndex.toI32());
  entity.set("timestamp", Value.fromI64(event.block.timestamp.toI64()));
  entity.setBytes("transactionHash", event.transaction.hash);
}
