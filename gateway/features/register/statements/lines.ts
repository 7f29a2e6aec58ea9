import DataLoader from "dataloader";
import { type Expression, sql } from "kysely";
import { type Hex, zeroAddress } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { type Columns, List, logFilters, logOrders, oneOf, type Reading } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import type { Seen, TransferRow, View } from "../../../graph-node/index.ts";
import { Transfer, TransferKind } from "../tokens/index.ts";
import { balancesAt } from "./balances.ts";
import { blockSums, isWithin, type Subject, type TokenPeriod } from "./movements.ts";

/** A statement of one wallet has it as its parent's key instead, so that many such statements share one query. */
type Scope = TokenPeriod & { wallets?: Hex[] };

type LineRow = TransferRow & { scope: Scope; parentKey: Hex };
export type LineNode = Seen<LineRow>;

const walletsOf = ({ scope, parentKey }: LineRow): Hex[] => scope.wallets ?? [parentKey];

/** What a line does to the total of its statement's wallets. */
export function changeOf(line: LineRow): bigint {
  const wallets = walletsOf(line);
  return (
    BigInt(line.amount) * BigInt(Number(wallets.includes(line.to)) - Number(wallets.includes(line.from)))
  );
}

/**
 * Each line's balance comes from its own block's balances, so it is the same on any page and under any filter, and a
 * change that no transfer explains spoils only its block.
 */
async function readBalancesAfter(
  view: View,
  token: Hex,
  lines: readonly LineRow[],
): Promise<(bigint | null)[]> {
  const byOwner = new Map<Hex | Hex[], { place: number; wallets: Hex[]; blocks: number[] }>();
  const places = lines.map((line) => {
    const owner = line.scope.wallets ?? line.parentKey;
    const group = byOwner.get(owner) ?? { place: byOwner.size, wallets: walletsOf(line), blocks: [] };
    byOwner.set(owner, group);
    group.blocks.push(line.block_number);
    return group.place;
  });
  const groups = [...byOwner.values()];
  const [sums, balances] = await Promise.all([
    blockSums(
      view,
      token,
      groups,
      lines.map((line) => line.id),
    ),
    Promise.all(
      groups.map(({ wallets, blocks }) =>
        balancesAt(
          view,
          token,
          wallets,
          blocks.flatMap((block) => [block - 1, block]),
        ),
      ),
    ),
  ]);
  return lines.map(({ id, block_number: block }, index) => {
    const place = places[index] as number;
    const sum = sums.get(`${place}/${id}`);
    const before = balances[place]?.get(block - 1);
    if (!sum || before == null || before + BigInt(sum.net) !== balances[place]?.get(block)) return null;
    const balance = before + BigInt(sum.so_far);
    return balance < 0n ? null : balance;
  });
}

export function balanceAfter(line: LineNode): Promise<bigint | null> {
  const { view, token } = line;
  const create = (): DataLoader<LineRow, bigint | null> =>
    new DataLoader((lines) => readBalancesAfter(view, token, lines));
  return view.memo(`lines/${token}`, create).load(line);
}

const StatementLine = builder.objectRef<LineNode>("StatementLine").implement({
  description: "One movement on a statement.",
  fields: (t) => ({
    transfer: t.field({
      type: Transfer,
      description: "The transfer, mint or burn.",
      resolve: (line) => line,
    }),
    change: t.field({
      type: "BigInt",
      description:
        "What it did to the balance: negative if sent, and zero if both of its wallets are on this statement.",
      resolve: changeOf,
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

function selectLines(_: View, { scope }: Required<Reading<Scope>>): Expression<LineRow> {
  const { wallets } = scope;
  const touched = wallets ? sql`${anyBytes("m.from", wallets)} or ${anyBytes("m.to", wallets)}` : sql`true`;
  return sql`(select m.* from transfer m where (${touched}) and ${isWithin(scope)})`;
}

/** Ties lines to a statement. */
export const linesOfSubject = {
  parentKey: ({ subject }: { subject: Subject }): Hex => subject.wallets[0] ?? zeroAddress,
  link: (row: Columns<LineRow>, wallet: Expression<unknown>, _: View, scope: unknown): Expression<boolean> =>
    (scope as Scope).wallets ? sql`true` : sql`${row.from} = ${wallet} or ${row.to} = ${wallet}`,
  scope: ({ subject }: { subject: Subject }): Scope =>
    subject.wallets.length === 1 ? { ...subject, wallets: undefined } : subject,
};

export const lines = new List<LineRow>({
  node: StatementLine,
  select: selectLines,
  orders: logOrders,
  defaultOrder: "TIME_ASC",
  filters: { kind: oneOf(TransferKind, (row) => row.kind, "Of any of these kinds."), ...logFilters },
});

/** Every line of a statement, oldest first, a page at a time. */
export function scanLines(view: View, subject: Subject): AsyncGenerator<LineNode[]> {
  return lines.scan(view, { scope: subject });
}
