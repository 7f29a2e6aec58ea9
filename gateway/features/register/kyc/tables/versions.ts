// An investor's version as the tables hold it, for the store and for an import's staging.
import { sql } from "kysely";
import type { Hex } from "viem";
import { bytesArray, type Database } from "../../../../core/database/index.ts";
import type { Keyring } from "../../../../core/encryption/index.ts";
import { openPersonal, sealPersonal } from "../sealing.ts";
import type { Entry, InvestorState } from "../write/draft.ts";
import type { InvestorInput } from "../write/input.ts";

export const versionColumns = sql`
  id uuid, version int, external_id text, status text, country text, tier smallint,
  accredited boolean, verified_at timestamptz, expires_at timestamptz,
  wallets_before bytea[], wallets_after bytea[], sealed_personal text, email_digest bytea`;

/** With `id`, `version` and `wallets`, these make a `SealedState`. */
export const stateColumns = sql`external_id as "externalId", status, country, tier, accredited,
  verified_at as "verifiedAt", expires_at as "expiresAt", sealed_personal as sealed`;

export type SealedState = Omit<InvestorState, "name" | "email"> & { sealed: string | null };

const asBytea = (wallet: Hex): string => `\\x${wallet.slice(2)}`;

/** An entry's next version, to be sent as JSON and read as `versionColumns`. */
export function nextVersion(keyring: Keyring, organizationId: string, { before, after }: Entry): object {
  return {
    id: after.id,
    version: (before?.version ?? 0) + 1,
    external_id: after.externalId,
    status: after.status,
    country: after.country,
    tier: after.tier,
    accredited: after.accredited,
    verified_at: after.verifiedAt,
    expires_at: after.expiresAt,
    wallets_before: before?.wallets.map(asBytea) ?? [],
    wallets_after: after.wallets.map(asBytea),
    ...sealPersonal(keyring, organizationId, after.id, after),
  };
}

export function openState(
  keyring: Keyring,
  organizationId: string,
  { sealed, ...row }: SealedState,
): InvestorState {
  return Object.assign(row, openPersonal(keyring, organizationId, row.id, sealed));
}

/** Every investor that the inputs name by id, by external id or by a wallet. */
export async function storedInvestors(
  db: Database,
  keyring: Keyring,
  organizationId: string,
  inputs: readonly InvestorInput[],
): Promise<InvestorState[]> {
  const ids = inputs.flatMap((input) => input.id ?? []);
  const externalIds = inputs.flatMap((input) => input.externalId ?? []);
  const wallets = inputs.flatMap((input) => input.wallets ?? []);
  // The subqueries keep each look-up a probe by key.
  const { rows } = await sql<SealedState>`
    select i.id, version, ${stateColumns},
      array(select address from kyc.wallet where investor_id = i.id and organization_id = i.organization_id) as wallets
    from (
      select unnest(${ids}::uuid[]) as id
      union select (select id from kyc.investor where external_id = given and organization_id = ${organizationId})
        from unnest(${externalIds}::text[]) as given
      union select (select investor_id from kyc.wallet where organization_id = ${organizationId} and address = given)
        from unnest(${bytesArray(wallets)}) as given
    ) as named
    cross join lateral (
      select * from kyc.investor where organization_id = ${organizationId} and id = named.id limit 1
    ) as i`.execute(db);
  return rows.map((row) => openState(keyring, organizationId, row));
}

export async function withHistory(
  db: Database,
  organizationId: string,
  ids: readonly string[],
): Promise<Set<string>> {
  if (ids.length === 0) return new Set();
  const { rows } = await sql<{ id: string }>`select id from unnest(${ids}::uuid[]) as id where exists (
    select from kyc.revision where organization_id = ${organizationId} and investor_id = id)`.execute(db);
  return new Set(rows.map(({ id }) => id));
}
