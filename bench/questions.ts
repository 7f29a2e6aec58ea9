// The questions that are timed. Each variant has arguments of its own, so that no answer can be replayed.
import type { Query } from "./client.ts";
import type { Register } from "./register/index.ts";
import { countries, investorOf, walletOf } from "./register/people.ts";
import type { Ask } from "./sample.ts";
import { range } from "./statistics.ts";

type Facts = Register["facts"];
export type Question = (query: Query, facts: Facts) => Ask;

function cycle<Item>(items: readonly Item[], variant: number): Item {
  return items[variant % items.length] as Item;
}

/** Far below every balance, so that it changes the question and not the work. */
const dust = (variant: number): string => String(1 + variant);

const holder = "balance account { address kyc { status country } }";

const holdersPage: Question = (query, { token }) => {
  const document = `query ($token: Address!, $least: BigInt!) { token(address: $token) {
    holders(first: 100, where: { balance: { gte: $least } }) { nodes { ${holder} } } } }`;
  return (variant) => query(document, { token, least: dust(variant) });
};

function filtered(selection: string): Question {
  const document = `query ($token: Address!, $least: BigInt!, $country: String!) { token(address: $token) {
    holders(first: 100, where: { balance: { gte: $least }, kyc: { status: [APPROVED], country: [$country] } }) {
      ${selection} } } }`;
  return (query, { token }) =>
    (variant) =>
      query(document, { token, least: dust(variant), country: cycle(countries, variant).code });
}

const orderBook: Question = (query, { token }) => {
  const level = "price quantity offerCount depth";
  const document = `query ($token: Address!, $levels: Int!) { token(address: $token) {
    orderBook(levels: $levels) { bestBid bestAsk spread bids { ${level} } asks { ${level} } } } }`;
  return (variant) => query(document, { token, levels: 20 + (variant % 81) });
};

const walletPage: Question = (query, { token, size }) => {
  const document = `query ($wallet: Address!, $token: Address!) { account(address: $wallet) {
    kyc { status country tier accredited expiresAt }
    eligibility(token: $token) { verified topics { topic status } }
    holdings { nodes { token { symbol decimals } balance frozenAmount verified } }
    offers(first: 20) { totalCount nodes { offerId side status price amountOut } }
    transfers(first: 20) { totalCount nodes { timestamp amount from { address } to { address } } } } }`;
  // Every other wallet is one of the first, which are the ones that make offers.
  return (variant) =>
    query(document, { token, wallet: walletOf((variant * 7919) % (variant % 2 ? size.holders : 250)) });
};

function search(selection: string, text: (variant: number) => string): Question {
  const document = `query ($search: String!) { investors(first: 100, where: { search: $search }) {
    ${selection} nodes { id name status } } }`;
  return (query) => (variant) => query(document, { search: text(variant) });
}

/** A ninth of the names match. */
const commonName = (variant: number): string => `HÖLDER ${1 + (variant % 8)}`;

function discrepancies(selection: string): Question {
  const document = `query ($token: Address!, $days: Int!) { token(address: $token) {
    discrepancies(first: 100, where: { expiringWithinDays: $days }) { ${selection} } } }`;
  return (query, { token }) =>
    (variant) =>
      query(document, { token, days: 20 + (variant % 21) });
}

const finding = "nodes { kind account { address kyc { status country } } holding { balance } }";

const recorded = range(100).flatMap((holder) => investorOf(holder)?.externalId ?? []);

/** The gateway keeps a pass over all holders, so each request follows a change to another holder's record. */
const discrepanciesWithTotal: Question = (query, facts) => {
  const write = "mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id } }";
  return Object.assign(discrepancies(`totalCount ${finding}`)(query, facts), {
    before: (variant: number) =>
      query(write, {
        input: { externalId: cycle(recorded, variant), verifiedAt: new Date(Date.now() - 60_000) },
      }),
  });
};

/** No pass is kept for this set of tokens, so every holder is judged. */
const discrepanciesFirst: Question = (query, { token }) => {
  const document = `query ($tokens: [Address!]) {
    discrepancies(first: 100, where: { token: $tokens }) { totalCount ${finding} } }`;
  return (variant) => query(document, { tokens: [token, walletOf(variant)] });
};

function atRecordDate(selection: string): Question {
  const document = `query ($token: Address!, $block: Int!) { token(address: $token, block: $block) { ${selection} } }`;
  return (query, { token, recordBlocks }) =>
    (variant) =>
      query(document, { token, block: cycle(recordBlocks, variant) });
}

const capTablePage = `totalSupply holders(first: 100) { nodes { share ${holder} } }`;
const capTableTotals = `all: holders { totalCount } capTable { byKycCountry { nodes { country balance share walletCount } } }`;

/** The last holder has a transfer in fifty. Each variant begins in another block, before the first of them. */
const statementPage: Question = (query, { token, size }) => {
  const document = `query ($wallet: Address!, $token: Address!, $from: Int!) { account(address: $wallet) {
    statement(token: $token, fromBlock: $from) { openingBalance closingBalance
      lines(first: 100) { nodes { change balance transfer { timestamp reason from { address } to { address } } } } } } }`;
  return (variant) => query(document, { token, wallet: walletOf(size.holders - 1), from: variant % 365 });
};

function changes(selection: string): Question {
  const document = `query ($token: Address!, $from: Int!, $first: Int!) { token(address: $token) {
    changes(fromBlock: $from, first: $first) { ${selection} } } }`;
  return (query, { token, recordBlocks }) =>
    (variant) =>
      query(document, { token, from: cycle(recordBlocks, variant) - 1, first: 99 + (variant % 3) });
}

const change = "nodes { before after kind account { address kyc { status country } } }";

const dailySeries: Question = (query, { token }) => {
  const document = `query ($token: Address!, $days: Int!) { token(address: $token) {
    supplyHistory(first: $days) { nodes { start totalSupply holderCount } } } }`;
  return (variant) => query(document, { token, days: 365 + (variant % 2) });
};

/** The first page of a list, or one in its second half. */
function page(list: string, order: string, nodes: string, deep: boolean): Question {
  const ask = `query ($token: Address!, $after: String, $first: Int!) { token(address: $token) {
    ${list}(first: $first, after: $after, orderBy: ${order}) { nodes { ${nodes} } } } }`;
  const walk = `query ($token: Address!, $after: String) { token(address: $token) {
    list: ${list}(first: 1000, after: $after, orderBy: ${order}) { pageInfo { hasNextPage endCursor } } } }`;
  type Walked = { token: { list: { pageInfo: { hasNextPage: boolean; endCursor: string } } } };

  return (query, { token }) => {
    async function secondHalf(): Promise<string[]> {
      const cursors: string[] = [];
      for (;;) {
        const { pageInfo } = (await query<Walked>(walk, { token, after: cursors.at(-1) })).token.list;
        if (!pageInfo.hasNextPage) return cursors.slice(cursors.length / 2);
        cursors.push(pageInfo.endCursor);
      }
    }
    let cursors: Promise<string[]> | undefined;
    return async (variant) => {
      if (deep) cursors ??= secondHalf();
      return query(ask, {
        token,
        first: 99 + (variant % 3),
        after: cursors && cycle(await cursors, variant),
      });
    };
  };
}

const transfer = "amount timestamp from { address kyc { status } } to { address kyc { status } }";
const offer = "offerId side status price maker { address kyc { status } }";

export const questions = {
  holdersPage,
  filteredCount: filtered(`totalCount nodes { ${holder} }`),
  orderBook,
  walletPage,
  discrepancies: discrepanciesWithTotal,
  discrepanciesFirst,
  recordDateCapTable: atRecordDate(`${capTablePage} ${capTableTotals}`),
  statementPage,
  changesPage: changes(change),
  dailySeries,

  searchPage: search("", commonName),
  searchOne: search("", (variant) => `holder${variant % 250}@`),
  searchCount: search("totalCount", commonName),

  holdersDeepPage: page("holders", "BALANCE_DESC", holder, true),
  filteredPage: filtered(`nodes { ${holder} }`),
  transfersPage: page("transfers", "TIME_DESC", transfer, false),
  transfersDeepPage: page("transfers", "TIME_DESC", transfer, true),
  offersPage: page("offers", "CREATED_DESC", offer, false),
  discrepanciesPage: discrepancies(finding),
  changesCount: changes(`totalCount ${change}`),
  recordDatePage: atRecordDate(capTablePage),
} satisfies Record<string, Question>;

export type QuestionName = keyof typeof questions;
