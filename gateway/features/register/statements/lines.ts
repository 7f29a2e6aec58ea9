import DataLoader from "dataloader";
import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { List, logFilters, logOrders, oneOf, type Reading } from "../../../api/lists/index.ts";
import { anyBytes, bytes } from "../../../core/database/index.ts";
import { type Seen, type TransferRow, type View, versions } from "../../../graph-node/index.ts";
import { Transfer, TransferKind } from "../tokens/index.ts";
import { balanceAt } from "./balances.ts";
import type { Period } from "./period.ts";

/** What a statement is of. */
export interface Subject extends Period {
  token: Hex;
  wallets: Hex[];
}

type LineRow = TransferRow & { change: string; scope: Subject };
export type LineNode = Seen<LineRow>;

/** The transfers that touch the wallets, each with what it does to their total. */
export function movements({ token, wallets, opening, closing }: Subject): RawBuilder<LineRow> {
  const [sent, received] = [anyBytes("m.from", wallets), anyBytes("m.to", wallets)];
  return sql`(select m.*, m.amount * ((${received})::int - (${sent})::int) as change from transfer m
    where m.token = ${bytes(token)} and (${sent} or ${received})
      and ${versions.loggedBetween(sql`m.id`, opening, closing)})`;
}

/**
 * Each line's balance comes from its own block's balances, so it is the same on any page and under any filter, and a
 * change that no transfer explains spoils only its block.
 */
async function readBalancesAfter(
  view: View,
  subject: Subject,
  lines: readonly LineRow[],
): Promise<(bigint | null)[]> {
  const blocks = [...new Set(lines.map((line) => line.block_number))];
  const span = { ...subject, opening: Math.min(...blocks) - 1, closing: Math.max(...blocks) };
  const ids = lines.map((line) => line.id);
  const atEndOf = (block: number): Promise<bigint | null> => balanceAt(view, { ...subject, block });
  const [{ rows }, ends] = await Promise.all([
    sql<{ id: Hex; so_far: string; net: string }>`
      select * from (
        select id, sum(change) over (partition by block_number order by id) as so_far,
          sum(change) over (partition by block_number) as net
        from ${movements(span)} as line where block_number = any(${blocks}::int[])
      ) as summed where ${anyBytes("id", ids)}`.execute(view.db),
    Promise.all(lines.map(({ block_number: block }) => Promise.all([atEndOf(block - 1), atEndOf(block)]))),
  ]);
  const sums = new Map(rows.map((row) => [row.id, row]));
  return ends.map(([before, after], index) => {
    const sum = sums.get(ids[index] as Hex);
    if (!sum || before === null || before + BigInt(sum.net) !== after) return null;
    const balance = before + BigInt(sum.so_far);
    return balance < 0n ? null : balance;
  });
}

export function balanceAfter(line: LineNode): Promise<bigint | null> {
  const { view, scope } = line;
  const create = (): DataLoader<LineRow, bigint | null> =>
    new DataLoader((lines) => readBalancesAfter(view, scope, lines));
  return view.memo(scope, create).load(line);
}

const StatementLine = builder.objectRef<LineNode>("StatementLine").implement({
  description: "One movement on a statement.",
  fields: (t) => ({
    transfer: t.field({
      type: Transfer,
      description: "The transfer, mint or burn.",
      resolve: (line) => line,
    }),
    change: t.expose("change", {
      type: "BigInt",
      description:
        "What it did to the balance: negative if sent, and zero if both of its wallets are on this statement.",
    }),
    balance: t.field({
      type: "BigInt",
      nullable: true,
      description:
        "The balance just after it. Null if the balances around its block are unknown, or the block's transfers do not lead from one to the other.",
      resolve: balanceAfter,
    }),
  }),
});

export const lines = new List<LineRow>({
  node: StatementLine,
  select: (_, { scope }: Required<Reading<Subject>>) => movements(scope),
  orders: logOrders,
  defaultOrder: "TIME_ASC",
  filters: { kind: oneOf(TransferKind, (row) => row.kind, "Of any of these kinds."), ...logFilters },
});

/** Every line of a statement, oldest first, a page at a time. */
export function scanLines(view: View, subject: Subject): AsyncGenerator<LineNode[]> {
  return lines.scan(view, { scope: subject });
}
