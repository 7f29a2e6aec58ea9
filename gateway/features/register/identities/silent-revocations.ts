// ONCHAINID 1 revokes a claim without a log, so the index goes on taking it for valid. A field that rests on such a
// claim asks the chain. A filter or a total cannot, and the token's verification reports the difference.
import { sql } from "kysely";
import type { Hex } from "viem";
import { bytesArray } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { batched, type ClaimRow, type View } from "../../../graph-node/index.ts";
import { readContract } from "../tokens/index.ts";

/** A subquery of addresses. */
export const silentIssuers = sql`(select id from identity where is_issuer and revokes_silently)`;

/** Null if the chain cannot be asked, in which case the index's answer stands and is not `certain`. */
export async function askChain(
  view: View,
  contract: Hex,
  name: "isVerified" | "isClaimRevoked",
  argument: Hex,
): Promise<boolean | null> {
  return readContract(view, contract, name, argument).catch((error: unknown) => {
    if (error instanceof CodedError && ["RPC_UNAVAILABLE", "LIMIT_EXCEEDED"].includes(error.code))
      return null;
    throw error;
  });
}

const isSilent = batched<Hex, true>(async (view, issuers) => {
  const { rows } = await sql<{ id: Hex }>`
    select id from ${silentIssuers} as issuer where id = any(${bytesArray(issuers)})`.execute(view.db);
  return new Map(rows.map(({ id }) => [id, true]));
});

/** For a claim that the index takes for valid. */
export async function isSilentlyRevoked(
  view: View,
  { issuer, signature }: Pick<ClaimRow, "issuer" | "signature">,
): Promise<boolean> {
  return (
    (await isSilent(view, issuer)) === true &&
    (await askChain(view, issuer, "isClaimRevoked", signature)) === true
  );
}
