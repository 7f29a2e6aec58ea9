import { Bytes, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { Token, UnreadLog } from "../../generated/schema";
import { isZero, logId } from "./ids";
import { locate } from "./logs";

export const TRANSFER_TOPIC = "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef";
const APPROVAL_TOPIC = "0x8c5be1e5ebec7d5bd14f71427d1e84f3dd0314c0f7b2291e5b200ac8c7c3b925";

export function recordUnread(event: ethereum.Event, topic: Bytes, indexed: i32): void {
  // Two data sources can listen for one topic.
  if (UnreadLog.load(logId(event)) != null) return;
  const log = new UnreadLog(logId(event));
  log.contract = event.address;
  log.followed = !isZero(dataSource.address());
  log.topic = topic;
  log.indexedParameters = indexed;
  locate(log, event);
  log.save();
}

/** A contract that is followed as both an ERC-20 and an ERC-721 logs these two topics in both layouts. */
function isErc20Log(event: ethereum.Event, topic: string, indexed: i32): boolean {
  if (indexed != 2 || (topic != TRANSFER_TOPIC && topic != APPROVAL_TOPIC)) return false;
  const token = Token.load(event.address);
  return token != null && token.balancesIndexed;
}

/** Its parameters are the log's topics: see tooling/layouts.ts. Every entry file exports it. */
export function handleUnreadLog(event: ethereum.Event): void {
  const topic = event.parameters[0].value.toBytes();
  const indexed = event.parameters.length - 1;
  if (!isErc20Log(event, topic.toHexString(), indexed)) recordUnread(event, topic, indexed);
}
