// An import gathers its changes in temporary tables, and writes them in one last statement. Only then does it take
// its time, so record dates can be read while the file is, and memory does not grow with the file.
import { sql } from "kysely";
import type { Hex } from "viem";
import { organizationFor, type Reader } from "../../../../auth/index.ts";
import { bytesArray, type Database } from "../../../../core/database/index.ts";
import { type Keyring, keyringOf } from "../../../../core/encryption/index.ts";
import type { KycStatus } from "../rows.ts";
import { Draft, type Entry, isChanged, statusAt } from "../write/draft.ts";
import type { InvestorFields, InvestorInput } from "../write/input.ts";
import { lockRegister, planByKey } from "../write/lock.ts";
import { isSameName } from "../write/names.ts";
import { Store } from "./store.ts";
import {
  nextVersion,
  openState,
  type SealedState,
  stateColumns,
  storedInvestors,
  versionColumns,
  withHistory,
} from "./versions.ts";

/** Statuses are compared as they read, so a row that approves with a past expiry counts as expired. */
const changeKinds = {
  approved: sql`becomes = 'APPROVED'`,
  rejected: sql`becomes = 'REJECTED'`,
  expired: sql`becomes = 'EXPIRED'`,
  pending: sql`becomes = 'PENDING'`,
  relinked: sql`version > 1 and wallets_after <> wallets_before`,
  renamed: sql`renamed`,
};

type ChangeKind = keyof typeof changeKinds;

interface Example {
  /** The investor's first. */
  row: number;
  externalId: string | null;
  /** The one linked last. */
  wallet: Hex;
  /** Null for a new investor. */
  previousStatus: KycStatus | null;
}

/** All count investors, who may have several rows each. */
export interface StagedSummary {
  created: number;
  updated: number;
  unchanged: number;
  /** Who newly has each status, who was in the register and gains a wallet, and who has another name. */
  changes: Record<ChangeKind, { count: number; examples: Example[] }>;
}

/** The row in which the file first named an investor. */
export interface FirstRow {
  row: number;
  /** Its values, as JSON has them. Only of an investor on record, for a writer who may not read that record. */
  stated: Partial<Record<keyof InvestorFields, unknown>> | null;
}

const maxExamples = 3;

const replaced = sql.raw(
  "version external_id status country tier accredited verified_at expires_at wallets_after sealed_personal email_digest"
    .split(" ")
    .map((name) => `${name} = excluded.${name}`)
    .join(", "),
);

/** The investors that a file has named so far. One that it leaves as it is has no `version` here. */
export class Staging {
  readonly #db: Database;
  readonly #reader: Reader;
  readonly #organizationId: string;
  readonly #keyring: Keyring;

  private constructor(db: Database, reader: Reader) {
    this.#db = db;
    this.#reader = reader;
    this.#organizationId = organizationFor(reader.caller, "KYC_WRITE");
    this.#keyring = keyringOf(reader.services);
  }

  /** Makes this transaction the organization's only KYC writer, unless it is a dry run, which holds nobody up. */
  static async open(db: Database, reader: Reader, dryRun = false): Promise<Staging> {
    const staging = new Staging(db, reader);
    await (dryRun ? planByKey(db) : lockRegister(db, staging.#organizationId, true));
    await sql`
      create temporary table staged (
        ${versionColumns}, first_row int not null, stated json, was text, becomes text, renamed boolean, primary key (id)
      ) on commit drop;
      create index on staged (external_id collate "C") where external_id is not null;
      create temporary table staged_wallet (address bytea primary key, id uuid not null) on commit drop`.execute(
      db,
    );
    return staging;
  }

  /** Every investor that the inputs name, as the file has left them so far, and the row that first named each. */
  async draftFor(
    inputs: readonly InvestorInput[],
  ): Promise<{ draft: Draft; firstRows: Map<string, FirstRow> }> {
    const stored = await storedInvestors(this.#db, this.#keyring, this.#organizationId, inputs);
    const ids = [...stored, ...inputs].flatMap(({ id }) => id ?? []);
    const { rows } = await sql<SealedState & { firstRow: FirstRow }>`
      select s.id, version - 1 as version, ${stateColumns}, wallets_after as wallets,
        json_build_object('row', first_row, 'stated', stated) as "firstRow"
      from (
        select unnest(${ids}::uuid[]) as id
        union select (select id from staged where external_id collate "C" = given)
          from unnest(${inputs.flatMap((input) => input.externalId ?? [])}::text[]) as given
        union select (select id from staged_wallet where address = given)
          from unnest(${bytesArray(inputs.flatMap((input) => input.wallets ?? []))}) as given
      ) as named
      cross join lateral (select * from staged where id = named.id limit 1) as s`.execute(this.#db);
    const states = new Map(stored.map((state) => [state.id, state]));
    const firstRows = new Map<string, FirstRow>();
    for (const { firstRow, ...row } of rows) {
      firstRows.set(row.id, firstRow);
      if (row.version !== null) states.set(row.id, openState(this.#keyring, this.#organizationId, row));
    }
    return { draft: new Draft([...states.values()]), firstRows };
  }

  /** Of ids that no investor has, those that one had. */
  erased(ids: readonly string[]): Promise<Set<string>> {
    return withHistory(this.#db, this.#organizationId, ids);
  }

  /** As in a mutation, "unchanged" would confirm a guess to a writer who may not read the record. */
  countsAsChange = (entry: Entry): boolean => !this.#reader.caller.roles.has("KYC_READ") || isChanged(entry);

  /** An investor who is staged already may come again only with a change. */
  async add(entries: readonly Entry[], firstRows: Map<string, FirstRow>): Promise<void> {
    if (entries.length === 0) return;
    const now = new Date();
    const given = entries.map((entry) => {
      const { before, after } = entry;
      const { row: first_row, stated } = firstRows.get(after.id) as FirstRow;
      if (!this.countsAsChange(entry)) return { id: after.id, first_row };
      const [was, is] = [before ? statusAt(before, now) : undefined, statusAt(after, now)];
      return Object.assign(nextVersion(this.#keyring, this.#organizationId, entry), {
        first_row,
        stated,
        was,
        becomes: was === is ? undefined : is,
        renamed: before?.name && after.name ? !isSameName(before.name, after.name) : undefined,
      });
    });
    await sql`
      with given as (select * from json_populate_recordset(null::staged, ${JSON.stringify(given)})),
      wallets as (
        insert into staged_wallet select address, id from given, unnest(wallets_after) as address
        where address <> all(wallets_before))
      insert into staged select * from given
      on conflict (id) do update set ${replaced}, was = case when staged.version is null then excluded.was else staged.was end,
        wallets_before = coalesce(staged.wallets_before, excluded.wallets_before)`.execute(this.#db);
  }

  async summary(): Promise<StagedSummary> {
    const kinds = Object.entries(changeKinds);
    const { rows } = await sql<Record<string, number>>`
      select count(*) filter (where version = 1)::int as created, count(*) filter (where version > 1)::int as updated,
        count(*) filter (where version is null)::int as unchanged,
        ${sql.join(kinds.map(([kind, where]) => sql`count(*) filter (where ${where})::int as ${sql.id(`${kind} count`)}`))}
      from staged`.execute(this.#db);
    const { created = 0, updated = 0, unchanged = 0, ...counts } = rows[0] ?? {};
    const changes = {} as StagedSummary["changes"];
    for (const [kind, where] of kinds) {
      const count = counts[`${kind} count`] ?? 0;
      const examples = sql<Example>`
        select first_row as row, external_id as "externalId", was as "previousStatus",
          wallets_after[case when version = 1 then 1 else cardinality(wallets_after) end] as wallet
        from staged where ${where} order by was is null, first_row limit ${maxExamples}`;
      changes[kind as ChangeKind] = {
        count,
        examples: count > 0 ? (await examples.execute(this.#db)).rows : [],
      };
    }
    return { created, updated, unchanged, changes };
  }

  /** In the file's order, since one row may give up the external id that a later one takes. */
  async apply(): Promise<void> {
    await sql`set local statement_timeout = 0`.execute(this.#db);
    const store = await Store.open(this.#db, this.#reader);
    await store.writeVersions(
      sql`select *, row_number() over (order by first_row) as place from staged where version is not null`,
    );
    // A vendor's result from after the transaction began is newer than the file.
    await sql`insert into kyc.import values (${this.#reader.caller.organizationId}, ${store.at}, now())`.execute(
      this.#db,
    );
  }
}
