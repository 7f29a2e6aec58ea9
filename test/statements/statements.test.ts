// Periods, portfolios and exports as a registrar uses them. test/compliance/ holds the figures against the contracts.
import { parse } from "csv-parse/sync";
import { parseUnits, zeroAddress } from "viem";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { saveInvestors } from "../../gateway/features/register/kyc/index.ts";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { Snapshot } from "../../gateway/graph-node/snapshot.ts";
import { type DemoStack, demoStack, type Json, type TestGateway } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;
let org: Awaited<ReturnType<typeof newOrganization>>;
let token: string;
/** A transfer between two wallets that the organization takes for one investor's. */
let inner: Json;
let wallets: string[];
let investorId: string;
let otherId: string;
const name = '=HYPERLINK("x"), Made-up';

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
  org = await newOrganization(gateway);
  ({ token } = demo.demo.markets[0]);
  const { transfers } =
    await gateway.query(`{ transfers(first: 5, where: { token: "${token}", kind: TRANSFER }) {
    nodes { id blockNumber timestamp from { address } to { address } } } }`);
  inner = transfers.nodes.at(-1);
  wallets = [inner.from.address, inner.to.address].sort();
  [{ id: investorId }, { id: otherId }] = await saveInvestors(org.operator, [
    { wallets, status: "APPROVED", name },
    { wallets: [randomWallet()], status: "PENDING" },
  ]);
});
afterAll(() => demo?.stop());

const ask = (query: string) => gateway.query(query, {}, { key: org.key.secret });
const lines = "lines(first: 1000) { nodes { change balance transfer { id blockNumber timestamp } } }";
const statement = (bounds: string, address = wallets[0]) =>
  `{ account(address: "${address}") { statement(token: "${token}" ${bounds}) {
    fromBlock toBlock openingBalance closingBalance complete ${lines} } } }`;
const read = async (bounds: string, address?: string) =>
  (await ask(statement(bounds, address))).account.statement;
const shifted = (ms: number) => new Date(Date.parse(inner.timestamp) + ms).toISOString();

describe("a period", () => {
  test("includes both of its times, to the millisecond", async () => {
    const all = (await read("")).lines.nodes;
    for (const [from, to] of [
      [0, 0],
      [1, 999],
      [-1e12, -1],
      [-1e12, 0],
    ]) {
      const within = await read(`from: "${shifted(from)}" to: "${shifted(to)}"`);
      const time = ({ transfer }: Json) => Date.parse(transfer.timestamp) - Date.parse(inner.timestamp);
      expect(within.lines.nodes).toEqual(all.filter((line: Json) => time(line) >= from && time(line) <= to));
      expect(within).toMatchObject({
        openingBalance: all.findLast((line: Json) => time(line) < from)?.balance ?? "0",
        closingBalance: all.findLast((line: Json) => time(line) <= to)?.balance ?? "0",
        complete: true,
      });
    }
  });

  test("ends with the block that is read", async () => {
    const atBlock = (bounds: string) => statement(bounds).replace(")", `, block: ${inner.blockNumber})`);
    expect((await ask(atBlock(""))).account.statement).toEqual(await read(`toBlock: ${inner.blockNumber}`));
    await expect(ask(atBlock(`toBlock: ${inner.blockNumber + 1}`))).rejects.toThrow("cannot end after");
  });

  test.each([
    ["fromBlock: 9 toBlock: 8", "BAD_USER_INPUT"],
    ['from: "2021-01-01T00:00:00Z" to: "2020-01-01T00:00:00Z"', "BAD_USER_INPUT"],
    ['fromBlock: 1 from: "2020-01-01T00:00:00Z"', "BAD_USER_INPUT"],
    ['toBlock: 1 to: "2020-01-01T00:00:00Z"', "BAD_USER_INPUT"],
    ["fromBlock: -1", "BAD_USER_INPUT"],
    ["fromBlock: 2147483647", "BLOCK_NOT_INDEXED"],
    ["toBlock: 2147483647", "BLOCK_NOT_INDEXED"],
    ['to: "9999-01-01T00:00:00Z"', "BLOCK_NOT_INDEXED"],
  ])("of %s is refused", async (bounds, code) => {
    for (const query of [
      statement(bounds),
      `{ token(address: "${token}") { changes(${bounds}) { totalCount } } }`,
    ])
      expect((await gateway.rawQuery(query)).errors[0].extensions.code).toBe(code);
  });
});

test("a stranger and the zero address have empty statements, and an unknown token has none", async () => {
  for (const address of [randomWallet(), zeroAddress])
    expect(await read("", address)).toMatchObject({
      closingBalance: "0",
      complete: true,
      lines: { nodes: [] },
    });
  expect((await ask(statement("").replace(token, randomWallet()))).account.statement).toBeNull();
});

test("an investor's portfolio and statement add up their wallets, also for a key that is bound to them", async () => {
  const selection = `portfolio { nodes { token { address decimals } balance walletCount value { amount } } }
    accounts { holdings { nodes { token { address } balance value { amount } } } }
    statement(token: "${token}") { wallets closingBalance ${lines} }`;
  const { investor } = await ask(`{ investor(id: "${investorId}") { ${selection} } }`);
  const holdings = investor.accounts.flatMap((account: Json) => account.holdings.nodes);
  const positions = investor.portfolio.nodes;
  expect(new Set(positions.map((row: Json) => row.token.address))).toEqual(
    new Set(holdings.map((row: Json) => row.token.address)),
  );
  for (const { token, balance, walletCount, value } of positions) {
    const parts = holdings.filter((row: Json) => row.token.address === token.address);
    const total = (amount: (row: Json) => bigint) => parts.reduce((sum, row) => sum + amount(row), 0n);
    const worth = (row: Json) => parseUnits(row.value?.amount ?? "0", 60);
    expect([BigInt(balance), walletCount, worth({ value })]).toEqual([
      total((row) => BigInt(row.balance)),
      parts.length,
      total(worth),
    ]);
  }
  expect(investor.statement).toMatchObject({
    wallets,
    closingBalance: positions.find((row: Json) => row.token.address === token).balance,
  });
  const own = investor.statement.lines.nodes.filter((line: Json) => line.transfer.id === inner.id);
  expect(own).toMatchObject([{ change: "0" }]);

  const bound = await org.client(["CHAIN_READ", "KYC_READ"], { investorId });
  expect((await bound.query(`{ viewer { investor { ${selection} } } }`)).viewer.investor).toEqual(investor);
});

function watchQueries() {
  const sent = vi.spyOn(Snapshot.prototype, "query");
  onTestFinished(() => sent.mockRestore());
  return sent.mock.calls;
}

test("the statements of many holders take a few queries, and equal those asked for one by one", async () => {
  const fields = `statement(token: "${token}") { complete received sent lines(last: 3) { totalCount nodes { change balance } } }`;
  const queries = watchQueries();
  const { holders } = (
    await ask(
      `{ token(address: "${token}") { holders(first: 30) { nodes { account { address ${fields} } } } } }`,
    )
  ).token;
  expect(queries.length).toBeLessThan(15);
  expect(holders.nodes.length).toBeGreaterThan(10);
  for (const { account } of holders.nodes)
    expect(await ask(`{ account(address: "${account.address}") { address ${fields} } }`)).toEqual({
      account,
    });
});

test("a thousand wallets are not each asked for at every line", async () => {
  const own = await newOrganization(gateway);
  const many = [...wallets, ...Array.from({ length: 998 }, randomWallet)];
  const [{ id }] = await saveInvestors(own.operator, [{ wallets: many, status: "APPROVED" }]);
  const query = (investor: string) =>
    `{ investor(id: "${investor}") { statement(token: "${token}") { ${lines} } } }`;
  const expected = await ask(query(investorId));
  expect(expected.investor.statement.lines.nodes.length).toBeGreaterThan(2);
  const queries = watchQueries();
  expect(await own.query(query(id))).toEqual(expected);
  const lists = queries.flatMap(([, values]) => values ?? []).filter(Array.isArray);
  expect(Math.max(...lists.map((list) => list.length))).toBe(many.length);
});

test("a transfer's nodeId does not find another transaction's transfer in the same place", async () => {
  const [{ nodeId, transactionHash }] = (
    await ask("{ transfers(first: 1) { nodes { nodeId transactionHash } } }")
  ).transfers.nodes;
  const text = Buffer.from(nodeId, "base64url").toString();
  const dropped = Buffer.from(text.replace(transactionHash.slice(2), "ab".repeat(32))).toString("base64url");
  expect(
    await ask(
      `{ kept: node(nodeId: "${nodeId}") { nodeId } dropped: node(nodeId: "${dropped}") { nodeId } }`,
    ),
  ).toEqual({
    kept: { nodeId },
    dropped: null,
  });
});

test("holdings of different tokens can be ordered by whole tokens", async () => {
  const list = (order: string) =>
    `${order}: holdings(orderBy: ${order}_DESC) { nodes { balance token { decimals } } }`;
  const { holders } = (
    await ask(
      `{ token(address: "${token}") { holders { nodes { account { ${list("WHOLE_TOKENS")} ${list("BALANCE")} } } } } }`,
    )
  ).token;
  const sizes = ({ nodes }: Json) =>
    nodes.map((row: Json) => BigInt(row.balance) * 10n ** BigInt(36 - row.token.decimals));
  const accounts = holders.nodes.map(({ account }: Json) => [
    sizes(account.WHOLE_TOKENS),
    sizes(account.BALANCE),
  ]);
  for (const [whole, base] of accounts) expect(whole).toEqual(base.toSorted((a, b) => Number(b - a)));
  expect(accounts.some(([whole, base]) => `${whole}` !== `${base}`)).toBe(true);
});

describe("the export", () => {
  async function download(path: string, key: string | null = org.key.secret) {
    const response = await fetch(`${gateway.url}/exports/${path}`, {
      headers: key ? { "x-api-key": key } : {},
    });
    if (!response.ok) return (await response.json()).errors[0].extensions.code;
    return parse(await response.text(), { columns: true, bom: true });
  }

  test("of a statement has the API's lines between its two balances, and names as text", async () => {
    const from = shifted(0);
    const { investor } = await ask(`{ investor(id: "${investorId}") {
      statement(token: "${token}", from: "${from}") { openingBalance closingBalance ${lines} } } }`);
    const { openingBalance, closingBalance, lines: expected } = investor.statement;
    const rows = await download(
      `statement.csv?token=${token}&investor=${investorId}&from=${from}&personal=true`,
    );
    expect(rows.map((row: Json) => [row.entry, row.change, row.balance])).toEqual([
      ["OPENING", "", openingBalance],
      ...expected.nodes.map((line: Json) => ["MOVEMENT", line.change, line.balance]),
      ["CLOSING", "", closingBalance],
    ]);
    expect(rows).toContainEqual(
      expect.objectContaining({ change: "0", from_name: `'${name}`, to_name: `'${name}` }),
    );
  });

  test("of transfers has the API's, for a token, a wallet and a period", async () => {
    const { transfers } = await ask(`{ transfers(first: 1000, orderBy: TIME_ASC, where: { token: "${token}",
      party: { address: "${wallets[0]}" }, blockNumber: { lte: ${inner.blockNumber} } }) { nodes { amount transactionHash } } }`);
    const rows = await download(
      `transfers.csv?token=${token}&wallet=${wallets[0]}&toBlock=${inner.blockNumber}`,
      null,
    );
    expect(
      rows.map((row: Json) => ({ amount: row.base_units, transactionHash: row.transaction_hash })),
    ).toEqual(transfers.nodes);
    expect(Object.keys(rows[0]).filter((column) => /kyc|investor|name/.test(column))).toEqual([]);
    expect(await download("transfers.csv")).toHaveLength(
      (await ask("{ transfers { totalCount } }")).transfers.totalCount,
    );
  });

  test("of changes has the API's", async () => {
    const from = inner.blockNumber - 1;
    const { changes } = (
      await ask(
        `{ token(address: "${token}") { changes(fromBlock: ${from}) { nodes { before after kind } } } }`,
      )
    ).token;
    const rows = await download(`changes.csv?token=${token}&fromBlock=${from}`);
    expect(rows).toMatchObject(changes.nodes.map((row: Json) => ({ ...row, from_block: `${from}` })));
    expect(rows.length).toBeGreaterThan(1);
  });

  test("refuses what it cannot answer, and another investor's statement to a bound key", async () => {
    const path = `statement.csv?token=${token}`;
    const bad = [
      path,
      `${path}&wallet=${wallets[0]}&investor=${investorId}`,
      `${path}&wallet=0x1`,
      `${path}&investor=x`,
    ];
    for (const asked of [
      ...bad,
      "changes.csv",
      "transfers.csv?fromBlock=x",
      `cap-table.csv?token=${token}&toBlock=1`,
    ])
      expect(await download(asked), asked).toBe("BAD_USER_INPUT");
    const { secret } = (await org.client(["CHAIN_READ", "KYC_READ"], { investorId })).key;
    expect((await download(`${path}&investor=${investorId}`, secret)).at(-1).entry).toBe("CLOSING");
    expect(await download(`${path}&investor=${otherId}`, secret)).toBe("FORBIDDEN");
    expect(await download(`${path}&investor=${investorId}`, demo.adminKey)).toBe("NOT_FOUND");
  });
});
