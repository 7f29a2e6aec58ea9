import { beforeAll, describe, expect, test } from "vitest";
import { rpcLimits } from "../../gateway/core/rpc.ts";
import { withClient } from "../../stack/services/index.ts";
import { type TestGateway, waitFor } from "../support/index.ts";
import { alice, bob, faultyGateway, market, payment, stack } from "./world.ts";

const poolSize = 4;
const smallPool = { CADASTRE_POOL_SIZE: String(poolSize) };
const plain = "{ tokens { totalCount } }";
const canTransfer = () =>
  `canTransfer(token: "${market.token.address}", from: "${alice}", to: "${bob}", amount: "1") { allowed }`;

const graphql = (fields: () => string) => async (gateway: TestGateway) =>
  (await gateway.rawQuery(`{ tokens { totalCount } ${fields()} }`)).errors?.[0].extensions.code ?? "answered";

async function download(gateway: TestGateway, query: string): Promise<string> {
  const response = await fetch(`${gateway.url}/exports/cap-table.csv?token=${market.token.address}&${query}`);
  const text = await response.text();
  return response.ok ? "answered" : JSON.parse(text).errors[0].extensions.code;
}

const needingRpc = {
  canTransfer: graphql(canTransfer),
  fillable: graphql(() => "offers { nodes { fillable { allowed } } }"),
  transaction: graphql(() => `transaction(hash: "${payment.hash}") { status }`),
  "a record date": graphql(() => `account(address: "${bob}", block: ${payment.block + 1}) { address }`),
  "an export at a record date": (gateway) => download(gateway, `block=${payment.block + 1}`),
};

describe.concurrent("while the RPC hangs", () => {
  // The calls that have a turn must still be waiting when the others are refused.
  beforeAll(() => {
    const usual = { ...rpcLimits };
    rpcLimits.timeoutMs = 600_000;
    return () => void Object.assign(rpcLimits, usual);
  });

  test.for(Object.keys(needingRpc))("%s leaves half of the pool to other queries", async (name, context) => {
    const { gateway, hang } = await faultyGateway(context, smallPool);
    const resume = hang();
    const outcomes = [];
    const crowd = Array.from({ length: 3 * poolSize }, async () => {
      outcomes.push(await needingRpc[name](gateway));
    });
    const overflow = crowd.length - poolSize / 2;
    await waitFor("the refusals", () => outcomes.length >= overflow);
    await gateway.query(plain);
    expect(outcomes).toEqual(Array(overflow).fill("RPC_UNAVAILABLE"));

    resume();
    await Promise.all(crowd);
    expect(await needingRpc[name](gateway)).toBe("answered");
  });

  test("status holds no connection while it waits", async (context) => {
    const { rpc, gateway, hang } = await faultyGateway(context, smallPool);
    hang();
    const asked = gateway.query("{ tokens { totalCount } status { problems } }");
    await waitFor("the probe", () => rpc.counts.total > 0);
    const { snapshots } = gateway.services.pools;
    let answered = false;
    void asked.then(() => {
      answered = true;
    });
    // The feeds take a connection for a moment each second.
    await waitFor("an idle pool", () => snapshots.idleCount === snapshots.totalCount, { intervalMs: 5 });
    expect(answered).toBe(false);
    expect((await asked).status.problems).toEqual(["RPC_UNREACHABLE"]);
  });

  test("a query and an export end at the deadline", async (context) => {
    const { gateway, hang } = await faultyGateway(context, { CADASTRE_REQUEST_TIMEOUT_MS: "300" });
    hang();
    const outcomes = await Promise.all(Object.values(needingRpc).map((ask) => ask(gateway)));
    expect(new Set(outcomes)).toEqual(new Set(["TIMEOUT"]));
  });
});

test("more requests than there are turns at the RPC are all answered, each from one snapshot", async (context) => {
  const { gateway } = await faultyGateway(context, { CADASTRE_POOL_SIZE: "2" });
  const query = `{ status { indexedBlock } ${canTransfer()} }`;
  const answers = await Promise.all(Array.from({ length: 10 }, () => gateway.rawQuery(query)));
  for (const { data, errors, extensions } of answers) {
    expect(errors).toBeUndefined();
    expect(data).toEqual({
      status: { indexedBlock: extensions.block.number },
      canTransfer: { allowed: true },
    });
  }
});

describe("the deadline", () => {
  const blocked = async () =>
    (
      await stack.sql(
        "select from pg_locks l join pg_database d on d.oid = l.database where not granted and datname = current_database()",
      )
    ).length;
  const env = { CADASTRE_REQUEST_TIMEOUT_MS: "1500", CADASTRE_STATEMENT_TIMEOUT_MS: "600000" };

  function locking<Result>(table: string, use: () => Promise<Result>): Promise<Result> {
    return withClient(stack.databaseUrl, async (client) => {
      await client.query(`begin; lock table ${table}`);
      return use();
    });
  }

  /** Returns once a request that began later than any under way has met the deadline. */
  async function outlast({ gateway, hang }): Promise<void> {
    hang();
    expect(await needingRpc.transaction(gateway)).toBe("TIMEOUT");
  }

  test("ends a query's statements with it", async (context) => {
    const { gateway } = await faultyGateway(context, env);
    await locking("kyc.investor", async () => {
      const { data, errors } = await gateway.rawQuery("{ investors { totalCount nodes { id } } }");
      expect([data, errors[0].extensions.code]).toEqual([null, "TIMEOUT"]);
      expect(errors[0].message).toContain("1.5 s");
      await expect.poll(blocked).toBe(0);
    });
  });

  test("does not cut an export short", async (context) => {
    const faulty = await faultyGateway(context, env);
    const url = `${faulty.gateway.url}/exports/cap-table.csv?token=${market.token.address}`;
    const [exported] = await locking("cadastre.audit_entry", async () => {
      const response = fetch(url, { headers: { "x-api-key": stack.adminKey } });
      await waitFor("the export", blocked);
      await outlast(faulty);
      return [response];
    });
    expect(await (await exported).text()).toContain(bob);
  });

  test("lets a write finish and say so, and begins no further one", async (context) => {
    const faulty = await faultyGateway(context, env);
    const upsert = (wallet) => `upsertInvestor(input: { wallets: ["${wallet}"], status: APPROVED }) { id }`;
    const late = (fields: string) =>
      locking("kyc.investor", async () => {
        const write = faulty.gateway.rawQuery(`mutation { ${fields} }`);
        await waitFor("the write", blocked);
        await outlast(faulty);
        return [write];
      });
    const [alone] = await late(upsert(alice));
    expect((await alone).data).toEqual({ upsertInvestor: { id: expect.any(String) } });
    const [pair] = await late(`a: ${upsert(alice)} b: ${upsert(bob)}`);
    expect((await pair).errors).toMatchObject([
      { path: ["b"], extensions: { code: "TIMEOUT", saved: ["a"] } },
    ]);
    expect((await stack.query("{ investors { totalCount } }")).investors.totalCount).toBe(1);
  });

  test("says that a write was saved when only the reading of its result is cut", async (context) => {
    const { gateway, hang } = await faultyGateway(context, env);
    hang();
    const { errors } =
      await gateway.rawQuery(`mutation { upsertInvestor(input: { wallets: ["${alice}"], status: APPROVED, tier: 7 }) {
      investor { accounts { offers { nodes { fillable { allowed } } } } } } }`);
    expect(errors[0].extensions).toMatchObject({ retryable: true, saved: ["upsertInvestor"] });
    expect((await stack.query(`{ account(address: "${alice}") { kyc { tier } } }`)).account.kyc.tier).toBe(7);
  });
});
