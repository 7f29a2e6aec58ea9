import { sql } from "kysely";
import type { Hex } from "viem";
import { batched, type Seen } from "../../../graph-node/index.ts";
import { claims } from "../../register/identities/index.ts";
import type { DocumentRow } from "./rows.ts";

/** No standard says how a claim carries a hash, so its data may hold it anywhere, as 32 bytes or as hex text. */
const claimsNaming = batched<string, Hex[]>(async (view, ids) => {
  const { rows } = await sql<{ id: string; claims: Hex[] }>`
    select doc.id, array_agg(claim.id order by claim.updated_at, claim.id) as claims
    from cadastre.document as doc
    join token on token.id = doc.token
    join claim on claim.identity = token.onchain_id and not claim.removed
    where doc.id = any(${ids}::uuid[]) and (position(doc.sha256 in claim.data) > 0
      or strpos(lower(encode(claim.data, 'escape')), encode(doc.sha256, 'hex')) > 0)
    group by doc.id`.execute(view.db);
  return new Map(rows.map((row) => [row.id, row.claims]));
});

/** The oldest claim on the token's identity that holds the document's hash and has not been withdrawn. */
export async function anchorOf({ view, id }: Seen<DocumentRow>): ReturnType<typeof claims.load> {
  const ids = (await claimsNaming(view, id)) ?? [];
  const found = await Promise.all(ids.map((claim) => claims.require(view, claim)));
  // A token's own claims seldom come from an issuer that a registry trusts, and those are never checked.
  return found.find(({ status }) => status === "VALID" || status === "UNCHECKED") ?? null;
}
