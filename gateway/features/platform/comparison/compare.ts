import { sql } from "kysely";
import type { Hex } from "viem";
import type { Reader } from "../../../auth/index.ts";
import { anyBytes, bytes } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import {
  type Head,
  indexVersion,
  isIndexed,
  type TokenRow,
  View,
  withView,
} from "../../../graph-node/index.ts";
import { saveVerification, type Verification } from "../../register/verification/index.ts";
import type { Answer, Call } from "./batch.ts";
import { ChainReader, Interruption, type Pacing } from "./chain-reader.ts";
import { amount, callOf, type Expectation } from "./expectation.ts";
import { Findings } from "./findings.ts";
import {
  abilitiesFrom,
  abilityProbes,
  holderExpectations,
  readHolders,
  registryExpectation,
  tokenExpectations,
} from "./token-values.ts";
import { offerExpectations, readOffers } from "./venues.ts";

export interface ComparisonOptions extends Pacing {
  /** By default, the indexed head. */
  block?: number;
  /** Whether the block was chosen for its own sake. Later checks leave its result in place. */
  historical?: boolean;
  onProgress?(compared: number, holders: number): void;
}

export type Compared = Verification & { requests: number };

interface Start {
  head: Head;
  block: number;
  token: TokenRow;
  version: string;
  time: Date;
  holders: number;
}

/** Rows for each snapshot. No snapshot stays open while the RPC is asked, which a budget can make last for hours. */
const pageRows = 2000;

/** Neither the clock nor KYC plays a part, so unlike `viewAt` this asks the RPC nothing. */
export function viewOfBlock(view: View, block: number): View {
  if (block === view.head.number) return view;
  return new View(view.reader, view.snapshot, { ...view.moment, block });
}

async function readStart(present: View, address: Hex, block = present.head.number): Promise<Start> {
  const { head, db } = viewOfBlock(present, block);
  const token = await db
    .selectFrom("token")
    .selectAll()
    .where(anyBytes("id", [address]))
    .executeTakeFirst();
  if (!token || block > head.number)
    throw new CodedError("NOT_FOUND", `${address} is not an indexed token at block ${block}.`);
  const { rows } = await sql<Pick<Start, "version" | "time" | "holders">>`
    select ${indexVersion(head)} as version, now() as time, count(*)::int as holders
    from holding where token = ${bytes(address)}`.execute(db);
  return { head, block, token, ...(rows[0] as (typeof rows)[number]) };
}

/** One token's comparison with its contracts, at one block. */
class Comparison {
  readonly #reader: Reader;
  readonly #start: Start;
  readonly #options: ComparisonOptions;
  readonly #chain: ChainReader;
  readonly #counts = { holders: 0, offers: 0 };
  #findings = new Findings();
  #hash: Hex;

  constructor(reader: Reader, start: Start, options: ComparisonOptions) {
    this.#reader = reader;
    this.#start = start;
    this.#options = options;
    this.#chain = new ChainReader(reader.services.settings.rpcUrl, options);
    this.#hash = start.head.hash;
  }

  async run(): Promise<Compared> {
    const { head, block, token, version, time } = this.#start;
    try {
      if (block !== head.number) this.#hash = await this.#chain.hashOf(block);
      // The index is on the RPC's chain, so a past block's hash is the index's too.
      await this.#requireOnChain(head.number, head.hash);
      await this.#compare();
      await this.#requireOnChain(block, this.#hash);
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      this.#findings.interrupt(error.message);
    }
    return {
      token: token.id,
      index_version: version,
      block,
      block_hash: this.#hash,
      reorg_count: head.reorgCount,
      historical: Boolean(this.#options.historical),
      checked_at: time,
      requests: this.#chain.requests,
      ...this.#counts,
      ...this.#findings.outcome,
    };
  }

  async #compare(): Promise<void> {
    const { token, holders } = this.#start;
    const own = [...tokenExpectations(token), ...(token.is_security ? [registryExpectation(token)] : [])];
    const answers = await this.#judge(own, abilityProbes(token));
    const abilities = abilitiesFrom(answers.slice(own.length));

    if (token.balances_indexed) {
      let sum = 0n;
      for await (const page of this.#pages(token.id, (view, after) =>
        readHolders(view, token, after, pageRows),
      )) {
        await this.#judge(page.flatMap((holder) => holderExpectations(holder, abilities)));
        for (const { balance } of page) sum += BigInt(balance);
        this.#counts.holders += page.length;
        this.#options.onProgress?.(this.#counts.holders, holders);
      }
      this.#judgeSum(sum, answers[own.findIndex(({ field }) => field === "TOTAL_SUPPLY")] as Answer);
    }

    for await (const page of this.#pages("0x", (view, after) =>
      readOffers(view, token.id, after, pageRows),
    )) {
      const terms = page.map(offerExpectations);
      await this.#judge(terms.flatMap((known) => known ?? []));
      for (const known of terms) {
        if (known) this.#counts.offers += 1;
        else this.#findings.note("An offer was not compared: the index lacks its venue");
      }
    }
  }

  /** The only sign of a holder whom the index lacks. A supply that is older than the index may be unplaced. */
  #judgeSum(balances: bigint, supply: Answer): void {
    const { id, total_supply, opening_supply, unattributed_supply } = this.#start.token;
    const unplaced =
      BigInt(opening_supply) > 0n && BigInt(unattributed_supply) > 0n ? BigInt(unattributed_supply) : 0n;
    if (total_supply === null) {
      this.#findings.note("The index does not know the supply, so it may lack holders");
      return;
    }
    if (unplaced > 0n)
      this.#findings.note(`${unplaced} of the supply is in wallets that the index has not met`);
    const indexed = String(balances + unplaced);
    this.#findings.judge(
      { field: "BALANCE_SUM", call: callOf(id, "totalSupply()"), decode: amount, indexed },
      supply,
    );
  }

  /** Returns the answers to the expectations' calls, followed by those to `more`. */
  async #judge(expectations: Expectation[], more: Call[] = []): Promise<Answer[]> {
    const answers = await this.#chain.read([...expectations.map(({ call }) => call), ...more], this.#hash);
    for (const [index, expectation] of expectations.entries())
      this.#findings.judge(expectation, answers[index] as Answer);
    return answers;
  }

  async *#pages<Row extends { id: Hex }>(
    from: Hex,
    read: (view: View, after: Hex) => Promise<Row[]>,
  ): AsyncGenerator<Row[]> {
    for (let after: Hex | undefined = from; after; ) {
      const cursor = after;
      const page: Row[] = await withView(this.#reader, async (view) => {
        await this.#requireIndexed(view);
        return read(viewOfBlock(view, this.#start.block), cursor);
      });
      yield page;
      after = page[pageRows - 1]?.id;
    }
  }

  async #requireIndexed({ snapshot: { head }, db }: View): Promise<void> {
    const { block, version, head: before } = this.#start;
    const point = {
      index_version: sql`${version}`,
      block: sql`${block}::int`,
      block_hash: bytes(this.#hash),
      reorg_count: sql`${before.reorgCount}::int`,
    };
    const found = head && (await sql<{ yes: boolean }>`select ${isIndexed(point, head)} as yes`.execute(db));
    if (!found?.rows[0]?.yes) this.#discard(`The index dropped block ${block} during the check`);
  }

  async #requireOnChain(block: number, hash: Hex): Promise<void> {
    if ((await this.#chain.hashOf(block)) === hash) return;
    this.#discard(`The chain has another block ${block} than the index: a reorg is not undone yet`);
  }

  /** What was found of a dropped block is true of nothing. */
  #discard(why: string): never {
    this.#findings = new Findings();
    throw new Interruption(why);
  }
}

/** Compares a token with its contracts, and stores the result. */
export async function verifyToken(
  reader: Reader,
  token: Hex,
  options: ComparisonOptions = {},
): Promise<Compared> {
  const start = await withView(reader, (view) => readStart(view, token, options.block));
  const { requests, ...result } = await new Comparison(reader, start, options).run();
  await saveVerification(reader, result);
  return { ...result, requests };
}
