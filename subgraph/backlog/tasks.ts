import { Bytes, DataSourceContext, DataSourceTemplate } from "@graphprotocol/graph-ts";
import { Backlog, BacklogTask } from "../../generated/schema";
import { overBudget } from "../shared/calls";
import { uint32Bytes } from "../shared/ids";

// One log can require a read for every holder, as when a token swaps its registry, and a handler that runs
// out of gas or memory halts the subgraph. Reads past the budget go on a stack. Workers, which are data sources with
// a `once` handler, empty it within the same block, each on a budget of its own.

export enum Task {
  Holding,
  Registration,
  Topic,
  Claim,
  Verdict,
  Key,
  Issuer,
  Country,
}

export function loadBacklog(): Backlog {
  const id = uint32Bytes(0);
  let backlog = Backlog.load(id);
  if (backlog == null) {
    backlog = new Backlog(id);
    backlog.size = 0;
    backlog.workers = 0;
  }
  return backlog;
}

export function startWorker(backlog: Backlog): void {
  backlog.workers += 1;
  const context = new DataSourceContext();
  context.setI32("worker", backlog.workers);
  DataSourceTemplate.createWithContext("BacklogWorker", [new Bytes(20).toHexString()], context);
}

/** Whether the task has to wait for a worker. If not, the caller does it now. */
export function postponed(kind: Task, subject: Bytes, item: Bytes): boolean {
  if (!overBudget()) return false;
  const backlog = loadBacklog();
  if (backlog.size == 0) startWorker(backlog);

  const task = new BacklogTask(uint32Bytes(backlog.size));
  task.kind = kind;
  task.subject = subject;
  task.item = item;
  task.save();
  backlog.size += 1;
  backlog.save();
  return true;
}
