import { sql } from "kysely";
import type { Hex } from "viem";
import { bytesArray } from "../../../core/database/index.ts";
import { batched, type View } from "../../../graph-node/index.ts";
import type { TokenNode } from "../tokens/index.ts";
import { resultsAt } from "../verification/index.ts";
import type { Period } from "./period.ts";

const differing = batched<`${Hex}/${number}`, true>(async (view, keys) => {
  const parts = keys.map((key) => key.split("/") as [Hex, string]);
  const { rows } = await sql<{ token: Hex; at: number }>`select ask.token, ask.at
    from unnest(${bytesArray(parts.map(([token]) => token))}, ${parts.map(([, at]) => at)}::int[]) as ask(token, at)
    where (select status from ${resultsAt(view.head, sql`ask.at`)} as found where found.token = ask.token) = 'DIFFERS'`.execute(
    view.db,
  );
  return new Map(rows.map(({ token, at }) => [`${token}/${at}`, true]));
});

/** Whether the token's `verification` is DIFFERS at any of some record dates. Batched. */
export async function differsAt(view: View, token: Hex, blocks: number[]): Promise<boolean> {
  return (await Promise.all(blocks.map((block) => differing(view, `${token}/${block}`)))).includes(true);
}

/** Whether the contracts are known to contradict the index at either end of a period. */
export function differsIn(token: TokenNode, { opening, closing }: Period): Promise<boolean> {
  return differsAt(token.view, token.id, opening < token.first_block ? [closing] : [opening, closing]);
}
