import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Chain } from "../../stack/chain/index.ts";
import { Supervisor, startAnvil } from "../../stack/services/index.ts";
import { buildFund, checkRegister, type Fund, PROVIDER_KEY, startProvider } from "../provider/index.ts";
import { gatewayCaughtUp, gatewayClient, runCadastre, scratchDir, startUp } from "../support/index.ts";

const services = new Supervisor();
const dir = scratchDir();
const config = join(dir, "cadastre.yaml");
const stretch = { blocks: 1500 };
const env = { CADASTRE_REORG_DEPTH: "20" };
let upstream: string;
let fund: Fund;

const provider = async (behaviour = {}) =>
  services.add(await startProvider({ upstream, stretch, ...behaviour }));

beforeAll(async () => {
  upstream = services.add(await startAnvil({ dir })).url;
  const chain = await Chain.connect(upstream);
  fund = await buildFund(chain, { investors: 3, transfers: 3 });
  // One transaction with two transfers, which a repeated logIndex would fold into one.
  const [first, second, third] = fund.investors.map(({ wallet }) => wallet);
  await fund.token.as(first).batchTransfer([second, third], [5n, 7n]);
  await chain.mine(5);
  const { url } = await provider({ logLimits: { blocks: 10, wording: "alchemy" } });
  expect(await runCadastre(["init", fund.token.address, "--rpc", url, "--config", config])).toMatchObject({
    code: 0,
  });
});
afterAll(() => services.stop());

test.for([
  {
    limits: "10 blocks a query, among strangers' logs, with a repeated logIndex",
    behaviour: { logLimits: { blocks: 10, wording: "alchemy" }, noise: true, logIndex: "always-zero" },
    says: /limited to 10 blocks/,
  },
  {
    limits: "300 blocks in unfamiliar words, 25 requests a second, lost requests and no block receipts",
    behaviour: {
      logLimits: { blocks: 300, wording: "unfamiliar" },
      rate: { perSecond: 25 },
      lose: { share: 0.03 },
      blockReceipts: false,
    },
    says: /limited to 300 blocks.*no eth_getBlockReceipts/s,
  },
])("init and up give the contracts' register under $limits", async ({ behaviour, says }) => {
  const { url, counts } = await provider(behaviour);
  const dataDir = join(scratchDir(), "data");
  const up = services.add(
    await startUp(dataDir, ["--rpc", url, "--config", config], { env: { ...env, GRAPH_LOG: "debug" } }),
  );
  const gateway = gatewayClient(new URL(up.ready.graphql).origin, up.ready.adminKey);
  const relayUrl = /"url":"([^"]+)"/.exec(readFileSync(join(dataDir, "logs/relay.log"), "utf8"))?.[1];
  await gatewayCaughtUp(gateway, `${relayUrl}/direct`);
  await checkRegister(gateway.query, fund);
  expect(counts.noise).toBe(0);

  // The hints match the mappings: graph-node used the token's 18 calls, and all but each function's first for the investors.
  const metrics = await (await fetch(`${relayUrl}/metrics`)).text();
  expect(
    metrics,
  ).toContain(`cadastre_relay_foreseen_calls_total{outcome="used"} ${18 + 2 * (fund.investors.length - 1)}
`);

  const { stdout, stderr } = await up.stop();
  expect(stdout).toMatch(says);
  const logs = readdirSync(join(dataDir, "logs")).map((file) =>
    readFileSync(join(dataDir, "logs", file), "utf8"),
  );
  expect([stdout, stderr, ...logs].filter((text) => text.includes(PROVIDER_KEY))).toEqual([]);
});

test.for([
  {
    lack: "archive state",
    behaviour: { archive: false },
    says: /no (archive )?state for block \d+.*archive node/s,
  },
  {
    lack: "address-less filters",
    behaviour: { addressRequired: true },
    says: /refuses log filters without an address.*use a provider/s,
  },
])("without $lack, up and doctor stop and say what to do", async ({ behaviour, says }) => {
  const args = ["--rpc", (await provider(behaviour)).url, "--config", config];
  for (const command of [["up", "--data-dir", join(scratchDir(), "data")], ["doctor"]]) {
    const result = await runCadastre([...command, ...args]);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(says) });
    expect(result.stdout + result.stderr).not.toContain(PROVIDER_KEY);
  }
});

test("doctor reports on each provider, and lets one make up for another", async () => {
  const pruned = await provider({ archive: false });
  const strict = await provider({
    addressRequired: true,
    logLimits: { blocks: 100, wording: "drpc" },
    rate: { perSecond: 20 },
  });
  const { code, stdout } = await runCadastre(["doctor", "--rpc", pruned.wsUrl, "--rpc", strict.url]);
  expect(stdout).toMatch(
    /provider 1 serves chain 31337.*✗ The RPC has no archive state.*provider 2.*✓ Archive.*limited to 100 blocks.*✗ .*without an address/s,
  );
  expect(code).toBe(0);

  const alone = await runCadastre(["doctor", "--rpc", (await provider({ logLimits: { blocks: 10 } })).url]);
  expect(alone.stdout).toContain("Estimate: reading 1,501 blocks takes about 302 requests");
  const mixed = await runCadastre([
    "doctor",
    "--rpc",
    pruned.url,
    "--rpc",
    (await provider({ chainId: 5 })).url,
  ]);
  expect(mixed).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("provider 2 serves another chain"),
  });
});
