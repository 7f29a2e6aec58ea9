import { sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import {
  batched,
  requireIndexed,
  type Seen,
  type TokenRow,
  type View,
  versions,
  viewAt,
} from "../../../graph-node/index.ts";

/** The blocks after `opening`, up to and including `closing`. Balances are those at the end of each of the two. */
export interface Period {
  opening: number;
  closing: number;
}

export interface PeriodArguments {
  fromBlock?: number | null;
  toBlock?: number | null;
  from?: Date | null;
  to?: Date | null;
}

/** A statement includes its first bound. Changes compare two record dates, so they begin after the first. */
export type FirstBound = "included" | "recordDate";

/** The last block at or before a time, or an error that says why it has none. */
export type BlockAt = (time: Date) => Promise<number>;

/** A period as it was asked for. Null stands for as far as the index goes. */
export interface Bounds {
  opening: number | null;
  closing: number | null;
  fromBlock?: number | null;
}

const endArgs = builder.args((t) => ({
  toBlock: t.int({
    description: "End with this block, which is included. By default, the block that is read.",
  }),
  to: t.field({
    type: "DateTime",
    description: "End with the last block at or before this time. Instead of `toBlock`.",
  }),
}));

export const statementArgs = builder.args((t) => ({
  token: t.field({ type: "Address", required: true, description: "The token's contract." }),
  fromBlock: t.int({
    description:
      "Begin with this block, which is included. By default, where the token's indexed history begins.",
  }),
  from: t.field({
    type: "DateTime",
    description: "Begin with the first block at or after this time. Instead of `fromBlock`.",
  }),
  ...endArgs,
}));

export const recordDatesArgs = builder.args((t) => ({
  fromBlock: t.int({
    description:
      "The earlier record date: the end of this block. By default, just before the token's indexed history begins.",
  }),
  from: t.field({
    type: "DateTime",
    description: "The earlier record date: the last block at or before this time. Instead of `fromBlock`.",
  }),
  ...endArgs,
}));

function badPeriod(message: string): CodedError {
  return new CodedError("BAD_USER_INPUT", message);
}

const reversed = "The period ends before it begins.";

/** The first bound may lie before the index, since a token that is followed from its deployment had nothing then. */
function beforeIndex(error: unknown): number {
  if (error instanceof CodedError && error.code === "BLOCK_PRUNED") return -1;
  throw error;
}

async function openingOf(args: PeriodArguments, first: FirstBound, blockAt: BlockAt): Promise<number | null> {
  const { fromBlock, from } = args;
  if (fromBlock != null) return first === "included" ? fromBlock - 1 : fromBlock;
  if (from == null) return null;
  const secondBefore = new Date((Math.ceil(from.getTime() / 1000) - 1) * 1000);
  return blockAt(first === "included" ? secondBefore : from).catch(beforeIndex);
}

export async function boundsOf(args: PeriodArguments, first: FirstBound, blockAt: BlockAt): Promise<Bounds> {
  const { fromBlock, toBlock, from, to } = args;
  if (fromBlock != null && from != null) throw badPeriod("Give `fromBlock` or `from`, not both.");
  if (toBlock != null && to != null) throw badPeriod("Give `toBlock` or `to`, not both.");
  if ((fromBlock ?? 0) < 0 || (toBlock ?? 0) < 0) throw badPeriod("A block number cannot be negative.");
  if (fromBlock != null && toBlock != null && fromBlock > toBlock) throw badPeriod(reversed);
  if (from != null && to != null && from > to) throw badPeriod(reversed);
  const opening = await openingOf(args, first, blockAt);
  return { opening, closing: toBlock ?? (to ? await blockAt(to) : null), fromBlock };
}

export function blockIn(view: View): BlockAt {
  return async (time) => (await viewAt(view, { time })).block;
}

/** Whether graph-node has dropped some of the token's past balances. */
function isPruned({ head }: View, token: TokenRow): boolean {
  return token.balances_indexed && token.first_block < head.earliestBlock;
}

/** The earliest block at whose end the index can tell a token's balances. */
function firstKnownBlock(view: View, token: TokenRow): number {
  return isPruned(view, token) ? view.head.earliestBlock : token.first_block - 1;
}

/** By the token's first version that is kept, since a later rebase clears `history_complete` too. */
const beganComplete = batched<Hex, boolean>(async (view, tokens) => {
  const first = sql`greatest(t.first_block, ${view.head.earliestBlock}::int)`;
  const { rows } = await sql<{ id: Hex }>`select t.id from token t where ${anyBytes("t.id", tokens)} and (
    select v.history_complete from ${versions.of(view, "token")} v
    where v.id = t.id and ${versions.inForceAt("v", first)})`.execute(view.db);
  return new Map(rows.map(({ id }) => [id, true]));
});

/** Whether transfers after this block may be missing, because the token is older than its index. */
export async function precedesIndex(token: Seen<TokenRow>, block: number): Promise<boolean> {
  if (!token.balances_indexed || token.history_complete || block >= token.first_block - 1) return false;
  return !(await beganComplete(token.view, token.id));
}

export function indexedLate({ first_block: firstBlock }: TokenRow, remedy: string): CodedError {
  const message = `This token is indexed only from block ${firstBlock}, and may have moved before. ${remedy}`;
  return new CodedError("HISTORY_INCOMPLETE", message, { firstBlock });
}

/** @param start the opening block of a period that was given none */
export function blocksOf(view: View, bounds: Bounds, start: number): Period {
  const closing = bounds.closing ?? view.block;
  const latest = Math.max(closing, bounds.fromBlock ?? 0);
  if (latest > view.head.number) requireIndexed(view, latest);
  if (closing > view.block)
    throw badPeriod(`The period cannot end after block ${view.block}, which is being read.`);
  const opening = bounds.opening ?? Math.min(start, closing);
  if (opening > closing) throw badPeriod(reversed);
  return { opening, closing };
}

/** A period whose opening balances, if the token had any, the index has kept. */
export function periodOf(view: View, token: TokenRow, bounds: Bounds): Period {
  const period = blocksOf(view, bounds, firstKnownBlock(view, token));
  const { earliestBlock } = view.head;
  if (isPruned(view, token) && period.opening < earliestBlock) {
    const message = `The opening balances were pruned: history starts at the end of block ${earliestBlock}.`;
    throw new CodedError("BLOCK_PRUNED", message, { earliestBlock });
  }
  return period;
}
