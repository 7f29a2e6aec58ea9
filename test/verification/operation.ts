import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { backUp } from "../../stack/backup/index.ts";
import { runCadastre, scratchDir } from "../support/index.ts";
import { alice, check, market, provider, sources, stack, stored, withWrongBalance } from "./world.ts";

function verify(...args) {
  const env = { CADASTRE_DATABASE_URL: stack.databaseUrl, CADASTRE_RPC_URL: provider.url };
  return runCadastre(["verify", ...args], { env });
}

describe("the command, with production settings", () => {
  test("lists each difference with both values, says how to repair it, and exits with 1", async () => {
    const { code, stdout } = await withWrongBalance(verify);
    expect(stdout).toContain(`BALANCE of ${alice}: the index has 1000001, the contract 1000000`);
    expect(stdout).toMatch(/3 matching, 1 differing, 0 unchecked.\n.*--reindex/);
    expect([code, (await stored()).status]).toEqual([1, "DIFFERS"]);
  });

  test("exits with 3 when the RPC fails, and with 2 for a token that is not indexed", async () => {
    provider.set({ lose: { share: 1 } });
    const block = (await stack.synced()) - 1;
    const [failed, unknown] = await Promise.all([
      verify(market.token.address, "--json", "--block", `${block}`),
      verify(alice),
    ]);
    expect(failed.code).toBe(3);
    expect(JSON.parse(failed.stdout)).toMatchObject({
      status: "UNCHECKED",
      block,
      tokens: [{ address: market.token.address, status: "UNCHECKED", notes: ["The RPC did not answer."] }],
    });
    expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining("is not an indexed token") });
  });
});

describe("in the background", () => {
  async function gateways({ onTestFinished }, budget) {
    const env = { CADASTRE_RPC_URL: provider.url, CADASTRE_VERIFY_REQUESTS_PER_HOUR: `${budget}` };
    const started = await Promise.all([stack.startGateway(env), stack.startGateway(env)]);
    const stop = () => Promise.all(started.map((gateway) => gateway.close()));
    onTestFinished(stop);
    return stop;
  }
  const statuses = async () =>
    (await stack.sql("select status from cadastre.verification order by status")).map(({ status }) => status);

  test("two gateways check each token once between them, and find a damaged row", async (context) => {
    await withWrongBalance(async () => {
      const stop = await gateways(context, 600);
      await expect.poll(statuses).toEqual(["DIFFERS", "MATCHES", "MATCHES", "MATCHES"]);
      await stop();
    });
    // The security takes 5, the two with balances 4 each, and the one that is only named 3.
    expect(provider.counts.total).toBe(16);
  });

  test("they share one budget, and go on in the next hour", async (context) => {
    await gateways(context, 10);
    const waiting = `select from pg_stat_activity, cadastre.verification_budget
      where datname = current_database() and spent = 10 and query like 'insert into cadastre.verification_budget%'`;
    await expect
      .poll(async () => [(await stack.sql(waiting)).length, provider.counts.total])
      .toEqual([1, 10]);
    expect(await statuses()).toHaveLength(2);
    await stack.sql("update cadastre.verification_budget set hour = hour - interval '1 hour'");
    await expect.poll(statuses).toHaveLength(4);
    expect(provider.counts.total).toBe(16);
  });
});

describe("a stored result", () => {
  test("is in no backup", async () => {
    await withWrongBalance(check);
    const file = join(scratchDir(), "off-chain.backup");
    await backUp(stack.databaseUrl, file);
    const tables = gunzipSync(readFileSync(file))
      .toString()
      .match(/(?<="table":")[\w.]+/g);
    expect(tables).toContain("cadastre.api_key");
    expect(tables.filter((name) => name.includes("verification"))).toEqual([]);
  });

  // After them, since the other tests name the first version's tables.
  test("ends with its version of the index, which is how a damaged row is repaired", async () => {
    await withWrongBalance(async () => {
      await check();
      await stack.index(sources.slice(0, 3));
      expect(await stored()).toMatchObject({ status: "UNCHECKED", block: null });
      expect((await stack.query("{ status { problems } }")).status.problems).toEqual([]);
      expect((await check()).status).toBe("MATCHES");
    }).catch((error) => {
      // graph-node may have dropped the damaged table already.
      if (error.code !== "42P01") throw error;
    });
  });
});
