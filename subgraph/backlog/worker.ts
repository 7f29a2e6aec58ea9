import { BigInt, ethereum, store } from "@graphprotocol/graph-ts";
import { BacklogTask } from "../../generated/schema";
import { readCountry } from "../compliance/modules";
import { adoptIssuer } from "../identity/issuers";
import { readKey } from "../identity/keys";
import { readClaim, readTopic } from "../identity/older-claims";
import { readRegistration } from "../identity/registrations";
import { checkClaimById } from "../identity/verdicts";
import { overBudget } from "../shared/calls";
import { uint32Bytes } from "../shared/ids";
import { rereadHolding } from "../token/holdings";
import { loadBacklog, startWorker, Task } from "./tasks";

function run(task: BacklogTask, block: ethereum.Block): void {
  const kind = task.kind;
  if (kind == Task.Holding) rereadHolding(task.subject, task.item, block);
  else if (kind == Task.Registration) readRegistration(task.subject, task.item, block);
  else if (kind == Task.Topic) readTopic(task.subject, BigInt.fromUnsignedBytes(task.item), block);
  else if (kind == Task.Claim) readClaim(task.subject, task.item, block);
  else if (kind == Task.Verdict) checkClaimById(task.subject, task.item);
  else if (kind == Task.Key) readKey(task.subject, task.item);
  else if (kind == Task.Issuer) adoptIssuer(task.subject, block);
  else if (kind == Task.Country) readCountry(task.subject, task.item.toI32());
}

export function workOffBacklog(block: ethereum.Block): void {
  // A task can add tasks, so the backlog is loaded afresh each time.
  let backlog = loadBacklog();
  while (backlog.size > 0 && !overBudget()) {
    backlog.size -= 1;
    backlog.save();
    const id = uint32Bytes(backlog.size);
    const task = BacklogTask.load(id);
    store.remove("BacklogTask", id.toHexString());
    if (task != null) run(task, block);
    backlog = loadBacklog();
  }
  if (backlog.size == 0) return;
  startWorker(backlog);
  backlog.save();
}
