import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { stringify } from "yaml";
import { Chain } from "../../stack/chain/index.ts";
import { Supervisor, startAnvil, withClient } from "../../stack/services/index.ts";
import {
  buildFund,
  checkRegister,
  type Fund,
  type Provider,
  RpcError,
  startProvider,
} from "../provider/index.ts";
import { chainHead, gatewayClient, runCadastre, scratchDir, startUp } from "../support/index.ts";

const services = new Supervisor();
const dir = scratchDir();
const [dataDir, config] = [join(dir, "data"), join(dir, "cadastre.yaml")];
let chain: Chain;
let fund: Fund;
let provider: Provider;
let up: Awaited<ReturnType<typeof startUp>> | undefined;
let firstHash: string;

const gateway = () => gatewayClient(new URL(up.ready.graphql).origin, up.ready.adminKey);
const indexed = async () => (await gateway().rawQuery("{ status { network } }")).extensions;
const sql = async (text: string) =>
  (await withClient(up.ready.database, (client) => client.query(text))).rows;

async function restart(...flags: string[]) {
  await up?.stop();
  up = await startUp(dataDir, ["--rpc", provider.url, "--config", config, ...flags]);
  return up.output;
}

async function expectRegister(): Promise<void> {
  await expect.poll(async () => (await indexed()).block?.hash).toBe((await chainHead(chain.url)).hash);
  await checkRegister(gateway().query, fund);
}

/** A transfer, and then enough blocks for graph-node to take it for final. Returns a function that drops them all. */
async function transferToDrop(depth: number) {
  const snapshot = await chain.rpc("evm_snapshot");
  const [from, to] = fund.investors.map(({ wallet }) => wallet);
  await fund.token.as(from).transfer(to, 1000n);
  await chain.mine(depth);
  return async () => {
    await chain.rpc("evm_revert", snapshot);
    await fund.token.as(to).transfer(from, 7n);
    await chain.mine(depth + 1);
  };
}

beforeAll(async () => {
  const anvil = services.add(await startAnvil({ dir }));
  chain = await Chain.connect(anvil.url);
  fund = await buildFund(chain, { investors: 2, transfers: 2 });
  provider = services.add(await startProvider({ upstream: anvil.url }));
  const sources = fund.sources.map(({ kind, address }) => ({ kind, address }));
  writeFileSync(config, stringify({ network: "private", sources }));
});
afterAll(async () => {
  await up?.stop();
  await services.stop();
});

test("a reorg of 100 scanned blocks is undone, though the provider has forgotten them", async () => {
  const drop = await transferToDrop(100);
  await restart();
  await expectRegister();
  firstHash = (await indexed()).deployment;
  await drop();
  await expectRegister();
});

test("graph-node's block cache stays short", async () => {
  await chain.mine(1);
  const [{ namespace }] = await sql("select namespace from ethereum_networks");
  await expect
    .poll(async () => (await sql(`select distinct number from ${namespace}.blocks`)).length)
    .toBeLessThan(15);
});

test("an RPC that is behind, throttles and has pruned its state costs neither the index nor its hash", async () => {
  const { block } = await indexed();
  let calls = 0;
  provider.set({
    lag: { blocks: 5 },
    archive: false,
    recentStates: 50,
    onCall() {
      if (calls++ % 4 === 0) throw new RpcError(429, "Too many requests", { status: 429 });
    },
  });
  const output = await restart();
  expect(output.stdout).toContain("The RPC is behind the index");
  expect(await indexed()).toMatchObject({ deployment: firstHash, block });
  await expect
    .poll(async () => (await gateway().query("{ status { problems } }")).status.problems)
    .toEqual(["RPC_BEHIND"]);

  provider.set({ lag: undefined, archive: undefined, onCall: undefined });
  await chain.mine(1);
  await expectRegister();
});

test("a deep reorg while the stack is down is undone before the gateway opens", async () => {
  const drop = await transferToDrop(30);
  await expectRegister();
  await up.stop();
  await drop();
  expect((await restart()).stdout).not.toContain("Rebuilding");
  await checkRegister(gateway().query, fund);
});

test("where the dropped blocks are lost, up leaves the index alone and --reindex rebuilds it", async () => {
  const drop = await transferToDrop(30);
  await expectRegister();
  await up.stop();
  await drop();
  rmSync(join(dataDir, "relay"), { recursive: true });
  const refused = await runCadastre(["up", "--data-dir", dataDir, "--rpc", provider.url, "--config", config]);
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringMatching(/left as it is.*--reindex/) });

  expect((await restart("--reindex")).stdout).toContain("Rebuilding the index, because of --reindex");
  await expectRegister();
  expect((await indexed()).deployment).toBe(firstHash);
});
