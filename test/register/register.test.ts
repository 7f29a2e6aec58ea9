// Cap tables, discrepancies and their exports on the demo, each against the same figure worked out by hand.
import { parse } from "csv-parse/sync";
import countries from "i18n-iso-countries";
import { erc20Abi, formatUnits, parseUnits } from "viem";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createKey, operatorOf } from "../../gateway/index.ts";
import { type DemoStack, demoStack, type Json, type TestGateway } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;
let securities: Json[];
beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
  const { tokens } =
    await gateway.query(`{ tokens(where: { isSecurity: true }) { nodes { address decimals totalSupply
    holders { nodes { balance share verified country account { address kyc { investorId status country expiresAt name } } } } } } }`);
  securities = tokens.nodes;
  expect(securities.length).toBeGreaterThanOrEqual(3);
});
afterAll(() => demo?.stop());

const sum = (values) => values.reduce((total, value) => total + BigInt(value), 0n);
const fraction = (part, whole) => formatUnits((BigInt(part) * 10n ** 18n) / BigInt(whole), 18);

function grouped(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return groups;
}

const investorOf = (row) => row.account.kyc?.investorId ?? row.account.address;
const capTables = async (fields) =>
  (
    await gateway.query(`{ tokens(where: { isSecurity: true }) { nodes { capTable { ${fields} } } } }`)
  ).tokens.nodes.map((token) => token.capTable);

describe("the cap table", () => {
  test("gives each holder's share of the supply", () => {
    for (const { holders, totalSupply } of securities) {
      expect(holders.nodes.map((row) => row.share)).toEqual(
        holders.nodes.map((row) => fraction(row.balance, totalSupply)),
      );
    }
  });

  test.each([
    [
      "byInvestor",
      "investor { id } account { address }",
      (row) => row.investor?.id ?? row.account.address,
      investorOf,
    ],
    ["byCountry", "country", (row) => row.country, (row) => row.country],
    ["byKycCountry", "country", (row) => row.country, (row) => row.account.kyc?.country ?? null],
    ["byKycStatus", "status", (row) => row.status, (row) => row.account.kyc?.status ?? null],
  ])("totals %s", async (field, selection, keyOfTotal, keyOfHolder) => {
    const tables = await capTables(
      `complete totals: ${field} { nodes { ${selection} balance share walletCount } }`,
    );
    for (const [index, { holders, totalSupply }] of securities.entries()) {
      const expected = [...grouped(holders.nodes, keyOfHolder)].map(([key, rows]) => {
        const balance = sum(rows.map((row) => row.balance));
        return [key, [`${balance}`, fraction(balance, totalSupply), rows.length]];
      });
      const { complete, totals } = tables[index];
      const given = totals.nodes.map((row) => [keyOfTotal(row), [row.balance, row.share, row.walletCount]]);
      expect(new Map(given)).toEqual(new Map(expected));
      expect([complete, sum(totals.nodes.map((row) => row.balance))]).toEqual([true, BigInt(totalSupply)]);
    }
  });

  test.each([
    ["concentration", (row) => row.account.address],
    ["investorConcentration", investorOf],
  ])("measures %s", async (field, keyOf) => {
    const tables = await capTables(`${field} { holders largestShare topTenShare herfindahl }`);
    for (const [index, { holders, totalSupply }] of securities.entries()) {
      const balances = [...grouped(holders.nodes, keyOf).values()]
        .map((rows) => sum(rows.map((row) => row.balance)))
        .sort((a, b) => (a < b ? 1 : -1));
      expect(tables[index][field]).toEqual({
        holders: balances.length,
        largestShare: fraction(balances[0], totalSupply),
        topTenShare: fraction(sum(balances.slice(0, 10)), totalSupply),
        herfindahl: fraction(sum(balances.map((balance) => balance ** 2n)), BigInt(totalSupply) ** 2n),
      });
    }
  });

  test("sums each day's transfers, mints and burns", async () => {
    const { tokens } = await gateway.query(`{ tokens(where: { isSecurity: true }) { nodes {
      transfers(first: 1000) { nodes { kind amount timestamp } }
      capTable { dailyVolumes { nodes { day transferCount transferVolume mintVolume burnVolume } } } } } }`);
    for (const { transfers, capTable } of tokens.nodes) {
      const days = [...grouped(transfers.nodes, (row) => row.timestamp.slice(0, 10))].map(([day, rows]) => {
        const amounts = (kind) => rows.filter((row) => row.kind === kind).map((row) => row.amount);
        return {
          day: `${day}T00:00:00.000Z`,
          transferCount: amounts("TRANSFER").length,
          transferVolume: `${sum(amounts("TRANSFER"))}`,
          mintVolume: `${sum(amounts("MINT"))}`,
          burnVolume: `${sum(amounts("BURN"))}`,
        };
      });
      expect(days.length).toBeGreaterThan(5);
      expect(capTable.dailyVolumes.nodes).toEqual(days);
    }
  });
});

describe("reconciliation", () => {
  function kindsOf({ verified, country, account: { address, kyc } }, days) {
    if (!kyc) return [address === demo.demo.stories.recoveredTo ? "RECOVERED_WALLET_NOT_LINKED" : "NO_KYC"];
    const approved = kyc.status === "APPROVED";
    return [
      verified && !approved && `${kyc.status}_BUT_VERIFIED`,
      !verified && approved && "APPROVED_BUT_NOT_VERIFIED",
      country !== null && kyc.country !== countries.numericToAlpha2(country) && "COUNTRY_MISMATCH",
      approved && Date.parse(kyc.expiresAt) < Date.now() + days * 86_400_000 && "KYC_EXPIRING",
    ].filter(Boolean);
  }

  test.each([undefined, 0, 400])("finds every discrepancy and no other (horizon %s)", async (days) => {
    const expected = securities.flatMap(({ address, holders }) =>
      holders.nodes.flatMap((row) =>
        kindsOf(row, days ?? 30).map((kind) => `${kind} ${address} ${row.account.address}`),
      ),
    );
    const { discrepancies } = await gateway.query(
      `query ($days: Int) { discrepancies(first: 1000, where: { expiringWithinDays: $days }) {
        totalCount nodes { kind token { address } account { address } } } }`,
      { days },
    );
    const found = discrepancies.nodes.map((row) => `${row.kind} ${row.token.address} ${row.account.address}`);
    expect(found.sort()).toEqual(expected.sort());
    expect(discrepancies.totalCount).toBe(expected.length);
    // Without a total, another statement judges each holder in its turn.
    const { inTurn, together } = await gateway.query(
      `query ($where: DiscrepancyFilter) { inTurn: discrepancies(where: $where) { ...Rows }
        together: discrepancies(where: $where) { totalCount ...Rows } }
        fragment Rows on DiscrepancyConnection { nodes { id lostWallet { address } } }`,
      { where: { expiringWithinDays: days } },
    );
    expect(inTurn.nodes).toEqual(together.nodes);
    expect(new Set(discrepancies.nodes.map((row) => row.kind)).size).toBeGreaterThanOrEqual(6);
  });

  test("the match rate counts each wallet once", async () => {
    const matchOf = (rows) => {
      const wallets = [...grouped(rows, (row) => row.account.address).values()];
      const matched = wallets.filter(([row]) => row.account.kyc).length;
      return { holders: wallets.length, matched, rate: fraction(matched, wallets.length) };
    };
    const fields = "walletMatch { holders matched rate }";
    const { walletMatch, tokens } = await gateway.query(
      `{ ${fields} tokens(where: { isSecurity: true }) { nodes { ${fields} } } }`,
    );
    expect(walletMatch).toEqual(matchOf(securities.flatMap((token) => token.holders.nodes)));
    expect(tokens.nodes.map((token) => token.walletMatch)).toEqual(
      securities.map((token) => matchOf(token.holders.nodes)),
    );
  });
});

describe("exports", () => {
  async function download(path, key = demo.adminKey) {
    const response = await fetch(`${gateway.url}/exports/${path}`, {
      headers: key ? { "x-api-key": key } : {},
    });
    if (!response.ok) return (await response.json()).errors[0].extensions.code;
    return parse(await response.text(), { columns: true, bom: true });
  }

  test("a cap table has every holder, with KYC and names only for a key that may read them", async () => {
    const [{ address, decimals, holders }] = securities;
    const path = `cap-table.csv?token=${address}`;
    const named = await download(`${path}&personal=true`);
    expect(
      named.map((row) => [
        row.wallet,
        row.balance,
        `${parseUnits(row.amount, decimals)}`,
        row.kyc_status,
        row.name,
      ]),
    ).toEqual(
      holders.nodes.map(({ account: { address, kyc }, balance }) => [
        address,
        balance,
        balance,
        kyc?.status ?? "",
        kyc?.name ?? "",
      ]),
    );
    expect((await download(path))[0]).not.toHaveProperty("name");
    expect(Object.keys((await download(path, null))[0]).join()).not.toMatch(/kyc|investor|tier|accredited/);

    const { secret } = await createKey(await operatorOf(gateway.services), {
      roles: ["CHAIN_READ", "KYC_READ"],
    });
    expect(await download(`${path}&personal=true`, secret)).toBe("FORBIDDEN");
    expect(await download("discrepancies.csv", null)).toBe("FORBIDDEN");
  });

  test("a cap table at a record date adds up to the contract's supply at that block", async () => {
    const [{ address }] = securities;
    const block = (await gateway.query("{ status { indexedBlock } }")).status.indexedBlock - 20;
    const rows = await download(`cap-table.csv?token=${address}&block=${block}`);
    const call = { address, abi: erc20Abi, functionName: "totalSupply", blockNumber: BigInt(block) };
    expect(sum(rows.map((row) => row.balance))).toBe(await gateway.services.rpc.readContract(call));
    expect(new Set(rows.map((row) => row.block))).toEqual(new Set([`${block}`]));
  });

  test("discrepancies export as they are listed, and the export is audited", async () => {
    const { discrepancies } = await gateway.query("{ discrepancies { nodes { kind account { address } } } }");
    const rows = await download("discrepancies.csv");
    expect(rows.map((row) => ({ kind: row.kind, account: { address: row.wallet } }))).toEqual(
      discrepancies.nodes,
    );
    const { auditLog } = await gateway.query(
      '{ auditLog(where: { action: "TABLE_EXPORTED" }) { nodes { details } } }',
    );
    expect(auditLog.nodes.map((entry) => JSON.parse(entry.details).table)).toContain("discrepancies");
  });

  test("a request that could be misread is refused", async () => {
    const token = `cap-table.csv?token=${securities[0].address}`;
    for (const path of [
      "cap-table.csv",
      `${token}&blok=5`,
      `${token}&block=five`,
      `${token}&time=31/03/2026`,
    ]) {
      expect(await download(path), path).toBe("BAD_USER_INPUT");
    }
    expect(await download(`cap-table.csv?token=0x${"1".repeat(40)}`)).toBe("NOT_FOUND");
    expect(await download(`${token}&block=99999999`)).toBe("BLOCK_NOT_INDEXED");
  });
});
