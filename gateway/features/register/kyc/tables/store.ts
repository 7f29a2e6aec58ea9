import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { organizationFor, type Reader } from "../../../../auth/index.ts";
import { bytesArray, type Database } from "../../../../core/database/index.ts";
import { type Keyring, keyringOf } from "../../../../core/encryption/index.ts";
import { openPersonal, sealPersonal } from "../sealing.ts";
import { Draft, type Entry, type InvestorState } from "../write/draft.ts";
import type { InvestorInput } from "../write/input.ts";
import { lockRegister } from "../write/lock.ts";
import { takeKycTime } from "./settled.ts";

const profileColumns = ["status", "country", "tier", "accredited", "verified_at", "expires_at"];
const profile = sql.raw(profileColumns.join(", "));
const newStanding = sql.raw(profileColumns.map((name) => `${name} = excluded.${name}`).join(", "));

const asBytea = (wallet: Hex): string => `\\x${wallet.slice(2)}`;

/** Stands in for an import's time. No transaction commits a row that bears it. */
const undated = new Date("1000-01-01T00:00:00Z");

async function lastPosition(db: Database, organizationId: string): Promise<number> {
  const { rows } = await sql<{ position: string }>`
    select position from kyc.change where organization_id = ${organizationId} order by position desc limit 1`.execute(
    db,
  );
  return Number(rows[0]?.position ?? 0);
}

/** The KYC tables of one organization, for a transaction that holds its write lock. */
export class Store {
  /** When this transaction's changes take effect. */
  readonly at: Date;
  readonly #db: Database;
  readonly #organizationId: string;
  readonly #keyring: Keyring;
  readonly #start: number;
  #position: number;

  private constructor(db: Database, reader: Reader, at: Date, position: number) {
    this.at = at;
    this.#db = db;
    this.#organizationId = organizationFor(reader.caller, "KYC_WRITE");
    this.#keyring = keyringOf(reader.services);
    this.#start = position;
    this.#position = position;
  }

  /** For a short write. `since` dates it back, though never to before the last change or a settled record date. */
  static async open(db: Database, reader: Reader, since?: Date): Promise<Store> {
    const organizationId = organizationFor(reader.caller, "KYC_WRITE");
    await lockRegister(db, organizationId);
    const position = await lastPosition(db, organizationId);
    return new Store(db, reader, await takeKycTime(db, organizationId, position, since), position);
  }

  /** For a write too long to keep record dates waiting. Its rows have no true time until `dateImport`. */
  static async openForImport(db: Database, reader: Reader): Promise<Store> {
    const organizationId = organizationFor(reader.caller, "KYC_WRITE");
    await lockRegister(db, organizationId, true);
    return new Store(db, reader, undated, await lastPosition(db, organizationId));
  }

  /** Gives an import's rows their time, as its last step. An import links wallets, and never unlinks one. */
  async dateImport(): Promise<void> {
    if (this.#position === this.#start) return;
    const at = await takeKycTime(this.#db, this.#organizationId, this.#start);
    const ours = sql`organization_id = ${this.#organizationId}`;
    // Scans, with no join: the statistics know nothing of these rows yet, and a join could be planned as quadratic.
    await sql`set local enable_seqscan = on; set local statement_timeout = 0`.execute(this.#db);
    await sql`
      with changes as (update kyc.change set at = ${at} where ${ours} and position > ${this.#start}),
      investors as (update kyc.investor set updated_at = ${at} where ${ours} and updated_at = ${undated}),
      wallets as (update kyc.wallet set linked_at = ${at} where ${ours} and linked_at = ${undated}),
      revisions as (
        update kyc.revision
        set valid_from = case valid_from when ${undated} then ${at} else valid_from end,
          valid_until = case valid_until when ${undated} then ${at} else valid_until end
        where ${ours} and ${undated} in (valid_from, valid_until))
      update feed.kyc_inbox set at = ${at} where ${ours} and at = ${undated}`.execute(this.#db);
  }

  /** Every investor that the inputs name by id, by external id or by a wallet. */
  async draftFor(inputs: readonly InvestorInput[]): Promise<Draft> {
    const organizationId = this.#organizationId;
    const ids = inputs.flatMap((input) => input.id ?? []);
    const externalIds = inputs.flatMap((input) => input.externalId ?? []);
    const wallets = inputs.flatMap((input) => input.wallets ?? []);
    // The subqueries keep each look-up a probe by key.
    const { rows } = await sql<InvestorState & { sealed: string | null }>`
      select i.id, version, external_id as "externalId", status, country, tier, accredited,
        verified_at as "verifiedAt", expires_at as "expiresAt", sealed_personal as sealed,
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
      ) as i`.execute(this.#db);
    return new Draft(
      rows.map(({ sealed, ...row }) =>
        Object.assign(row, openPersonal(this.#keyring, organizationId, row.id, sealed)),
      ),
    );
  }

  /** Those of these ids that have a history. One that has no investor as well was erased. */
  async withHistory(ids: readonly string[]): Promise<Set<string>> {
    if (ids.length === 0) return new Set();
    const { rows } = await sql<{ id: string }>`select id from unnest(${ids}::uuid[]) as id where exists (
      select from kyc.revision where organization_id = ${this.#organizationId} and investor_id = id)`.execute(
      this.#db,
    );
    return new Set(rows.map(({ id }) => id));
  }

  /** Writes each entry as its investor's next version. */
  async write(entries: readonly Entry[]): Promise<void> {
    if (entries.length === 0) return;
    const [organizationId, { at }] = [this.#organizationId, this];
    await this.#unlink(
      entries.flatMap(
        ({ before, after }) => before?.wallets.filter((wallet) => !after.wallets.includes(wallet)) ?? [],
      ),
    );
    const given = entries.map((entry) => {
      const { before, after } = entry;
      entry.after = { ...after, version: (before?.version ?? 0) + 1 };
      return {
        position: ++this.#position,
        id: after.id,
        version: entry.after.version,
        external_id: after.externalId,
        status: after.status,
        country: after.country,
        tier: after.tier,
        accredited: after.accredited,
        verified_at: after.verifiedAt,
        expires_at: after.expiresAt,
        wallets_before: before?.wallets.map(asBytea) ?? [],
        wallets_after: after.wallets.map(asBytea),
        ...sealPersonal(this.#keyring, organizationId, after.id, after),
      };
    });
    await sql`
      with given as (
        select *, ${organizationId}::uuid as organization_id, ${at}::timestamptz as at
        from json_to_recordset(${JSON.stringify(given)}) as given (
          position bigint, id uuid, version int, external_id text, status text, country text, tier smallint,
          accredited boolean, verified_at timestamptz, expires_at timestamptz,
          wallets_before bytea[], wallets_after bytea[], sealed_personal text, email_digest bytea)
      ), saved as (
        insert into kyc.investor (organization_id, id, version, external_id, ${profile}, sealed_personal, email_digest, updated_at)
        select organization_id, id, version, external_id, ${profile}, sealed_personal, email_digest, at from given
        on conflict (organization_id, id) do update set ${newStanding}, version = excluded.version,
          external_id = excluded.external_id, sealed_personal = excluded.sealed_personal,
          email_digest = excluded.email_digest, updated_at = excluded.updated_at
      ), linked as (
        insert into kyc.wallet (organization_id, address, investor_id, linked_at, ${profile})
        select organization_id, unnest(wallets_after), id, at, ${profile} from given
        on conflict (organization_id, address) do update set ${newStanding}
      ), closed as (
        update kyc.revision as r set valid_until = given.at from given
        where given.version > 1
          and (r.organization_id, r.investor_id, r.version) = (given.organization_id, given.id, given.version - 1)
      ), opened as (
        insert into kyc.revision (organization_id, investor_id, version, ${profile}, valid_from)
        select organization_id, id, version, ${profile}, at from given
      )
      insert into kyc.change (organization_id, position, investor_id, version, kind, wallets_before, wallets_after, at)
      select organization_id, position, id, version, case version when 1 then 'CREATED' else 'UPDATED' end,
        wallets_before, wallets_after, at
      from given`.execute(this.#db);
  }

  /** Removes the investor, and ends its history. */
  async erase({ id, version, wallets }: InvestorState): Promise<void> {
    await this.#unlink(wallets);
    await sql`
      with erased as (delete from kyc.investor where organization_id = ${this.#organizationId} and id = ${id}),
      closed as (update kyc.revision set valid_until = ${this.at} where ${this.#of(id)} and version = ${version})
      insert into kyc.change (organization_id, position, investor_id, version, kind, wallets_before, wallets_after, at)
      values (${this.#organizationId}, ${++this.#position}, ${id}, ${version + 1}, 'ERASED', ${bytesArray(wallets)}, '{}', ${this.at})
    `.execute(this.#db);
  }

  /** Removes what ties an erased investor's id to wallets and to a profile. */
  async eraseHistory(id: string): Promise<void> {
    await sql`
      with revisions as (delete from kyc.revision where ${this.#of(id)}),
      links as (delete from kyc.past_wallet where ${this.#of(id)})
      update kyc.change set wallets_before = '{}', wallets_after = '{}' where ${this.#of(id)}`.execute(
      this.#db,
    );
  }

  #of(investorId: string): RawBuilder<unknown> {
    return sql`organization_id = ${this.#organizationId} and investor_id = ${investorId}`;
  }

  async #unlink(wallets: readonly Hex[]): Promise<void> {
    if (wallets.length === 0) return;
    await sql`
      with unlinked as (
        delete from kyc.wallet where organization_id = ${this.#organizationId} and address = any(${bytesArray(wallets)})
        returning *)
      insert into kyc.past_wallet (organization_id, address, investor_id, linked_at, unlinked_at)
      select organization_id, address, investor_id, linked_at, ${this.at} from unlinked`.execute(this.#db);
  }
}
