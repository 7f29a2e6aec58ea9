import { type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { allOf, type FilterValue } from "../../../api/lists/index.ts";
import { anyBytes, bytesArray } from "../../../core/database/index.ts";
import { View } from "../../../graph-node/index.ts";
import { accountFilter } from "../../register/accounts/index.ts";
import { kycNow, profileChanges } from "../../register/kyc/index.ts";
import type { Restatement } from "./journal/entry.ts";

/** Each past moment costs a statement. Beyond these, an event is sent in case it matters. */
const maxMoments = 32;

/** Answers, for the makers of one batch, whether they pass the KYC part of a filter, now and in the past. */
export class MakerFilter {
  readonly #view: View;
  readonly #filter: FilterValue;
  readonly #makers: Hex[];
  readonly #byMoment = new Map<number | null, Promise<Set<Hex>>>();

  constructor(view: View, filter: FilterValue, makers: Hex[]) {
    this.#view = view;
    this.#filter = filter;
    this.#makers = [...new Set(makers)];
  }

  async passes(maker: Hex): Promise<boolean> {
    return (await this.#passesAt(maker, null)) === true;
  }

  async wasChangedBy(maker: Hex, { at, erased, reopened }: Restatement): Promise<boolean> {
    if (erased) return true;
    if (reopened) return this.mayHavePassed(maker);
    const answers = await Promise.all([null, at - 1, at].map((time) => this.#passesAt(maker, time)));
    return new Set(answers).size > 1;
  }

  /** False only if the records prove that it never has. */
  async mayHavePassed(maker: Hex): Promise<boolean> {
    const moments = (await this.#view.memo(this, () => this.#history())).filter((row) => row.maker === maker);
    if (moments.some(({ at }) => at === null)) return true;
    // At time 0 nobody had a record.
    const times = [0, ...moments.map(({ at }) => Number(at))];
    return (await Promise.all(times.map((time) => this.#passesAt(maker, time)))).some(
      (answer) => answer !== false,
    );
  }

  /** When each maker's profile took a new value, or null where that has been erased. */
  async #history(): Promise<{ maker: Hex; at: Date | null }[]> {
    const ours = sql`organization_id = ${this.#view.caller.organizationId}`;
    const theirs = sql<SqlBool>`${ours} and ${anyBytes("address", this.#makers)}`;
    const { rows } = await sql<{ maker: Hex; at: Date | null }>`
      select address as maker, at from ${profileChanges(theirs, kycNow(this.#view))} as change
      union select maker, null from (
        select wallets from feed.entry where topic = 'erasure' and ${ours}
        union all select wallets from feed.kyc_inbox where kind = 'ERASED' and ${ours}) as erasure
      cross join lateral unnest(wallets) as maker where ${anyBytes("maker", this.#makers)}`.execute(
      this.#view.db,
    );
    return rows;
  }

  async #passesAt(maker: Hex, time: number | null): Promise<boolean | undefined> {
    if (!this.#byMoment.has(time)) {
      if (time !== null && this.#byMoment.size > maxMoments) return undefined;
      this.#byMoment.set(time, this.#passingAt(time));
    }
    return (await this.#byMoment.get(time))?.has(maker);
  }

  async #passingAt(time: number | null): Promise<Set<Hex>> {
    const { reader, snapshot, moment } = this.#view;
    const view =
      time === null ? this.#view : new View(reader, snapshot, { ...moment, kycTime: new Date(time) });
    const { rows } = await sql<{ address: Hex }>`
      select maker.address from unnest(${bytesArray(this.#makers)}) as maker(address)
      where ${allOf([accountFilter.where(sql`maker.address`, this.#filter, view)])}`.execute(view.db);
    return new Set(rows.map((row) => row.address));
  }
}
