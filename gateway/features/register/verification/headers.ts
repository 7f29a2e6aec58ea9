import type { ServerResponse } from "node:http";
import { sql } from "kysely";
import type { Hex } from "viem";
import { bytes } from "../../../core/database/index.ts";
import type { View } from "../../../graph-node/index.ts";
import { resultsAt } from "./results.ts";
import type { VerificationStatus } from "./rows.ts";

/** Marks an export with its token's verification or, if it has no one token, with the worst of any security. */
export async function setVerificationHeaders(
  response: ServerResponse,
  view: View,
  token?: Hex,
): Promise<void> {
  const { rows } = await sql<{ status: VerificationStatus; block: number | null }>`
    select coalesce(result.status, 'UNCHECKED') as status, result.block
    from token left join ${resultsAt(view.head, view.block)} as result on result.token = token.id
    where ${token ? sql`token.id = ${bytes(token)}` : sql`token.is_security`}
    order by array_position('{DIFFERS,UNCHECKED,MATCHES}', coalesce(result.status, 'UNCHECKED')), result.block
    limit 1`.execute(view.db);
  const [worst] = rows;
  response.setHeader("x-verification-status", worst?.status ?? "UNCHECKED");
  if (worst?.block != null) response.setHeader("x-verification-block", worst.block);
}
