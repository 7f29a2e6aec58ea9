// Some nodes repeat a logIndex within a block, or count it by transaction. graph-node orders logs by it alone and
// folds equal ones into one, so a transfer would be lost without a word.
import { type Log, type Receipt, toHex } from "../rpc.ts";

export const inChainOrder = (a: Log, b: Log): number =>
  Number(a.blockNumber) - Number(b.blockNumber) ||
  Number(a.transactionIndex) - Number(b.transactionIndex) ||
  Number(a.logIndex) - Number(b.logIndex);

export function byBlock(logs: Log[]): Map<number, Log[]> {
  const blocks = new Map<number, Log[]>();
  for (const log of logs) {
    const block = Number(log.blockNumber);
    if (!blocks.get(block)?.push(log)) blocks.set(block, [log]);
  }
  return blocks;
}

/** Of one block's logs, in the chain's order. */
export const isWellNumbered = (logs: Log[]): boolean =>
  logs.every((log, index) => Number(log.logIndex) > Number(logs[index - 1]?.logIndex ?? -1));

/** Numbers a block's logs by their place in its receipts, which is what logIndex means. */
export function renumbered(receipts: Receipt[]): Receipt[] {
  let next = 0;
  return receipts.map((receipt) => ({
    ...receipt,
    logs: receipt.logs.map((log) => ({ ...log, logIndex: toHex(next++) })),
  }));
}
