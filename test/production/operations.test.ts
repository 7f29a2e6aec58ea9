import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../stack/package-root.ts";
import { Supervisor, startAnvil, withClient } from "../../stack/services/index.ts";
import { runCadastre, scratchDir, waitFor } from "../support/index.ts";
import { type Production, startProduction } from "../support/production.ts";
import { deploySmallMarket, upsertInvestor } from "../support/small-market.ts";
import { startTcpProxy } from "../support/tcp-proxy.ts";

type Served = Awaited<ReturnType<Production["serve"]>>;

const services = new Supervisor();
let rpc: Awaited<ReturnType<typeof startTcpProxy>>;
let fixture: Awaited<ReturnType<typeof deploySmallMarket>>;
let production: Production;
let [first, second] = [] as unknown as [Served, Served];
let key: string;

const admin = () => first.as(key);
const status = async () => (await admin().query("{ status { stale problems deployment } }")).status;
const probe = async (path: string) => (await fetch(first.url + path)).status;
const expectedAlice = async () => ({ balance: await fixture.aliceBalance(), name: "Alice Example" });

async function scrape(apiKey?: string): Promise<string> {
  return (await fetch(`${first.url}/metrics`, { headers: apiKey ? { "x-api-key": apiKey } : {} })).text();
}

/** A dependency that is slow to answer is reported as down, and its figures are left out. */
function wholeScrape(apiKey: string): Promise<string> {
  return waitFor("every dependency to be up", async () => {
    const metrics = await scrape(apiKey);
    return !/^cadastre_dependency_up.* 0$/m.test(metrics) && metrics;
  });
}

beforeAll(async () => {
  const dir = scratchDir();
  const anvil = services.add(await startAnvil({ dir }));
  fixture = await deploySmallMarket(anvil.url, dir);
  rpc = services.add(await startTcpProxy(anvil.port));
  production = services.add(await startProduction(`${rpc.url}/RPCSECRET/..`, fixture.configPath));
});
afterAll(() => services.stop());

test("deploy and serve name every missing or wrong variable, and no value", async () => {
  const env = { CADASTRE_RPC_URL: "wss://SECRET" };
  const [deploy, serve] = await Promise.all([
    runCadastre(["deploy"], { env }),
    runCadastre(["serve"], { env }),
  ]);
  expect([deploy.code, serve.code]).toEqual([2, 2]);
  expect(deploy.stderr).toMatch(/GRAPH_ADMIN_URL: is required.*RPC_URL: must be an http/s);
  expect(serve.stderr).toMatch(/DATABASE_URL: is required.*RPC_URL: must be an http/s);
  expect(deploy.stderr + serve.stderr).not.toContain("SECRET");
});

test("compose's commands deploy and serve, with two gateways migrating at once", async () => {
  expect(await production.deploy("--wait")).toMatchObject({ code: 0, stderr: "" });
  [first, second] = await Promise.all([production.serve(), production.serve()]);
  const created = await production.run(
    "keys",
    "create",
    "admin",
    "--roles",
    "CHAIN_READ,KYC_READ,PERSONAL_DATA,KYC_WRITE,ADMIN",
  );
  key = /cad_[\w-]+/.exec(created.stdout)?.[0] ?? expect.fail(created.stderr);

  await expect.poll(() => probe("/readyz")).toBe(200);
  await upsertInvestor(second.as(key), {
    wallets: [fixture.alice],
    status: "APPROVED",
    name: "Alice Example",
  });
  expect(await fixture.readAlice(admin())).toEqual(await expectedAlice());
});

test("the gateway's role can read the index and change none of it", async () => {
  const [{ name }] = await production.sql("select name from deployment_schemas where subgraph like 'Qm%'");
  await withClient(production.gatewayEnv.CADASTRE_DATABASE_URL ?? "", async (client) => {
    expect((await client.query(`select from ${name}.holding`)).rowCount).toBeGreaterThan(0);
    const writes = [
      `delete from ${name}.holding`,
      `drop table ${name}.holding`,
      `create table ${name}.x ()`,
      "delete from subgraphs.head",
      "delete from deployment_schemas",
    ];
    for (const write of writes) await expect(client.query(write)).rejects.toMatchObject({ code: "42501" });
  });
});

test("metrics cover every alert rule, take no label from a client, and show KYC figures only to a key that may", async () => {
  await admin().query("query MadeUpName { madeUpAlias: tokens { totalCount } }");
  const [open, keyed] = [await scrape(), await wholeScrape(key)];
  expect(open).toMatch(/^cadastre_operation_duration_seconds_count\{type="query",field="tokens"\} 1$/m);
  expect(open).not.toMatch(/madeUp|match_ratio/i);
  expect(keyed).toMatch(/^cadastre_wallet_match_ratio 0.5$/m);

  const mutation = "mutation ($input: ApiKeyInput!) { createApiKey(input: $input) { secret } }";
  const investorId = await upsertInvestor(admin(), { wallets: [fixture.alice] });
  for (const input of [{ roles: ["CHAIN_READ"] }, { roles: ["CHAIN_READ", "KYC_READ"], investorId }]) {
    const weaker = await wholeScrape((await admin().query(mutation, { input })).createApiKey.secret);
    expect(weaker).toContain("cadastre_index_lag_blocks");
    expect(weaker).not.toContain("match_ratio");
  }
  const rules = readFileSync(join(packageRoot, "deploy/alerts.yml"), "utf8");
  for (const metric of new Set(rules.match(/cadastre_(?!relay_)\w+/g)))
    expect(keyed).toMatch(new RegExp(`^${metric}[ {]`, "m"));
});

test("a new version takes over with no failed or wrong answer, and has the gateway's indexes", async () => {
  const { deployment: before } = await status();
  const expected = await expectedAlice();
  fixture.writeConfig({ kind: "erc20", address: fixture.market.stablecoin.address });

  const deployed = production.deploy();
  const answers: unknown[] = [];
  async function ask(): Promise<boolean> {
    answers.push(await fixture.readAlice(admin()).catch(String));
    return (await status()).deployment !== before;
  }
  await waitFor("the takeover", ask);
  await ask();
  expect(await deployed).toMatchObject({ code: 0, stderr: "" });
  expect(answers).toEqual(answers.map(() => expected));

  const counts = await production.sql(
    "select count(*)::int from pg_indexes where indexname like 'manual%' group by schemaname",
  );
  expect(counts).toEqual([counts[0], counts[0]]);
  expect(await production.sql("select name from subgraphs.subgraph where name like 'cadastre%'")).toEqual([
    { name: "cadastre" },
  ]);
});

test("while graph-node is down the gateway serves what it has, as stale", async () => {
  const known = await expectedAlice();
  await production.stopGraphNode();
  await fixture.payBob(7n);
  await fixture.chain.mine(9);
  await fixture.chain.travel(60);
  await expect.poll(status).toMatchObject({ stale: true, problems: ["BEHIND", "INDEXER_UNREACHABLE"] });
  expect(await fixture.readAlice(admin())).toEqual(known);
  await expect.poll(() => scrape()).toMatch(/^cadastre_index_lag_blocks 11$/m);
  await expect.poll(() => probe("/readyz")).toBe(200);

  await production.startGraphNode();
  await expect.poll(() => fixture.readAlice(admin())).toEqual(await expectedAlice());
  await expect.poll(status).toMatchObject({ stale: false });
});

test("while the RPC is down the gateway serves what it has, as stale", async () => {
  rpc.cut();
  await expect.poll(status).toMatchObject({ stale: true, problems: ["RPC_UNREACHABLE"] });
  expect(await fixture.readAlice(admin())).toEqual(await expectedAlice());
  await expect.poll(() => scrape()).toContain('cadastre_dependency_up{dependency="rpc"} 0');
  rpc.mend();
  await expect.poll(status).toMatchObject({ stale: false });
});

test("without PostgreSQL the gateway is alive but not ready, and it comes back with it", async () => {
  await production.stopPostgres();
  expect([await probe("/healthz"), await probe("/readyz")]).toEqual([200, 503]);
  const { errors } = await admin().rawQuery("{ tokens { totalCount } }");
  expect(errors?.[0]?.extensions.code).toBe("DATABASE_UNAVAILABLE");
  expect(await scrape(key)).toContain('cadastre_dependency_up{dependency="postgres"} 0');

  await production.startPostgres();
  await expect.poll(() => probe("/readyz")).toBe(200);
  await expect.poll(() => fixture.readAlice(admin())).toEqual(await expectedAlice());
});

test("SIGTERM refuses new connections, finishes the request under way, and exits with 0", async () => {
  const answer = await withClient(production.databaseUrl, async (client) => {
    // A table that only the request reads: the feeds' journal reads kyc.wallet every second.
    await client.query("begin; lock table kyc.investor");
    const underWay = fixture.readAlice(second.as(key));
    const blocked = "select from pg_locks where relation = 'kyc.investor'::regclass and not granted";
    await waitFor("the blocked request", async () => (await client.query(blocked)).rowCount);
    void second.stop();
    await waitFor("the port to close", () =>
      fetch(`${second.url}/healthz`).then(
        () => false,
        () => true,
      ),
    );
    await client.query("commit");
    return underWay;
  });
  expect(answer).toEqual(await expectedAlice());
  expect(await second.exited).toMatchObject({ code: 0, stderr: "" });
});

test("the log is JSON lines, without a key, a password or a name", () => {
  const lines = first.output.stdout.trim().split("\n");
  for (const line of lines)
    expect(JSON.parse(line)).toMatchObject({ level: expect.any(String), time: expect.any(String) });
  for (const secret of [key, "gatewaysecret", "RPCSECRET", "Alice Example"])
    expect(first.output.stdout).not.toContain(secret);
});

test("after losing the database, a backup brings back KYC rows and keys, and the index is rebuilt", async () => {
  const file = join(scratchDir(), "nightly.backup");
  expect(await production.run("backup", file)).toMatchObject({ code: 0, stderr: "" });
  await production.stop();

  const rebuilt = await startProduction(rpc.url, fixture.configPath, production.encryptionKeys);
  onTestFinished(rebuilt.stop);
  expect(await rebuilt.deploy()).toMatchObject({ code: 0 });
  expect(await rebuilt.run("restore", file)).toMatchObject({ code: 0, stderr: "" });
  const gateway = (await rebuilt.serve()).as(key);
  await expect.poll(() => fixture.readAlice(gateway)).toEqual(await expectedAlice());
});
