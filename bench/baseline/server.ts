// What platforms do today, done with care: ask graph-node's GraphQL, then SQL, and merge. Connections are kept,
// statements prepared, and pages fetched in parallel. It answers the gateway's own documents.
import { createServer } from "node:http";
import { createSchema, createYoga } from "graphql-yoga";
import pg from "pg";
import { graphqlClient } from "../client.ts";
import { chunks } from "../statistics.ts";

interface Holding {
  id: string;
  account: string;
  balance: string;
}

interface Kyc {
  wallet: string;
  status: string;
  country: string | null;
}

interface Where {
  balance: { gte: string };
  kyc?: { status: string[]; country: string[] };
}

const { BASELINE_KEY, BASELINE_DATABASE_URL, BASELINE_SUBGRAPH_URL = "", CADASTRE_PORT } = process.env;
const subgraph = graphqlClient(BASELINE_SUBGRAPH_URL);
const pool = new pg.Pool({ connectionString: BASELINE_DATABASE_URL, max: 10 });
const organization = (await pool.query("select id from cadastre.organization")).rows[0].id;
/** graph-node's largest page. */
const pageSize = 1000;

const status = "case when status = 'APPROVED' and expires_at <= now() then 'EXPIRED' else status end";

async function selectKyc(name: string, condition: string, values: unknown[]): Promise<Map<string, Kyc>> {
  const text = `select '0x' || encode(address, 'hex') as wallet, ${status} as status, country
    from kyc.wallet where organization_id = $1 and ${condition}`;
  const { rows } = await pool.query<Kyc>({ name, text, values: [organization, ...values] });
  return new Map(rows.map((row) => [row.wallet, row]));
}

async function selectHoldings(where: object, first: number, order: string): Promise<Holding[]> {
  const document = `query ($where: Holding_filter!, $first: Int!) {
    holdings(where: $where, first: $first, ${order}) { id account balance } }`;
  return (await subgraph<{ holdings: Holding[] }>(document, { where, first })).holdings;
}

/** Every holder, read as four ranges of addresses at once. graph-node has no count. */
async function allHoldings(token: string, where: object): Promise<Holding[]> {
  const bounds = ["", "40", "80", "c0", "ff".repeat(21)].map((start) => token + start);
  const ranges = bounds.slice(1).map(async (end, index) => {
    const found: Holding[] = [];
    for (;;) {
      const range = { id_gt: found.at(-1)?.id ?? bounds[index], id_lt: end };
      const page = await selectHoldings({ ...where, ...range }, pageSize, "orderBy: id");
      found.push(...page);
      if (page.length < pageSize) return found;
    }
  });
  return (await Promise.all(ranges)).flat();
}

/** The other way round: the wallets that KYC selects, then their holdings by id. */
async function holdingsOf(token: string, where: object, wallets: string[]): Promise<Holding[]> {
  const ids = wallets.map((wallet) => token + wallet.slice(2));
  const pages = chunks(ids, pageSize).map((id_in) =>
    selectHoldings({ ...where, id_in }, pageSize, "orderBy: id"),
  );
  return (await Promise.all(pages)).flat();
}

function largestFirst(holdings: Holding[]): Holding[] {
  return holdings
    .map((holding) => ({ ...holding, amount: BigInt(holding.balance) }))
    .sort((a, b) => ((a.amount === b.amount ? a.id < b.id : a.amount < b.amount) ? 1 : -1));
}

async function holders(token: string, first: number, filter: Where, kycFirst: boolean): Promise<object> {
  // An id begins with its token, so a query by id needs no other condition on it, and is quicker without.
  const where = { balance_gte: filter.balance.gte };
  const merge = (page: Holding[], kyc: Map<string, Kyc>): object[] =>
    page.map(({ account, balance }) => ({ balance, account: { address: account, kyc: kyc.get(account) } }));

  if (!filter.kyc) {
    const page = await selectHoldings({ ...where, token }, first, "orderBy: balance, orderDirection: desc");
    const wallets = page.map(({ account }) => Buffer.from(account.slice(2), "hex"));
    return { nodes: merge(page, await selectKyc("page", "address = any($2)", [wallets])) };
  }
  const condition = `status = any($2) and country = any($3) and ${status} = any($2)`;
  const selected = selectKyc("filter", condition, [filter.kyc.status, filter.kyc.country]);
  const [kyc, holdings] = await Promise.all([
    selected,
    kycFirst
      ? selected.then((rows) => holdingsOf(token, where, [...rows.keys()]))
      : allHoldings(token, where),
  ]);
  const matching = largestFirst(holdings.filter(({ account }) => kyc.has(account)));
  return { totalCount: matching.length, nodes: merge(matching.slice(0, first), kyc) };
}

const schema = createSchema({
  typeDefs: `
    scalar Address
    scalar BigInt
    enum KycStatus { PENDING APPROVED REJECTED EXPIRED }
    input BigIntRange { gte: BigInt! }
    input KycFilter { status: [KycStatus!]!, country: [String!]! }
    input HoldingFilter { balance: BigIntRange!, kyc: KycFilter }
    type Kyc { status: KycStatus!, country: String }
    type Account { address: Address!, kyc: Kyc }
    type Holding { balance: BigInt!, account: Account! }
    type HoldingConnection { totalCount: Int!, nodes: [Holding!]! }
    type Token { holders(first: Int!, where: HoldingFilter!): HoldingConnection! }
    type Query { token(address: Address!): Token }`,
  resolvers: {
    Query: { token: (_, { address }) => address },
    Token: {
      holders: (token, { first, where }, { request }) =>
        holders(token, first, where, request.headers.has("x-kyc-first")),
    },
  },
});

const yoga = createYoga({ schema, cors: false, logging: false, graphiql: false, maskedErrors: false });

createServer((request, response) => {
  if (request.headers.authorization === `Bearer ${BASELINE_KEY}`) yoga(request, response);
  else response.writeHead(401).end();
}).listen(Number(CADASTRE_PORT), "127.0.0.1", () => console.log("Listening"));
