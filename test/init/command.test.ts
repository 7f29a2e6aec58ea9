import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { getAddress } from "viem";
import { afterAll, expect, test } from "vitest";
import { wallet } from "../../stack/chain/index.ts";
import { startTestChain } from "../../stack/chain/test-support/anvil.ts";
import { readConfig, sourceKinds } from "../../stack/deploy/index.ts";
import { buildFund, PROVIDER_KEY, startProvider } from "../provider/index.ts";
import { runCadastre, scratchDir } from "../support/index.ts";

const chain = await startTestChain();
const fund = await buildFund(chain, { investors: 1, transfers: 0 });
const stranger = await chain.deploy("LogEmitter", fund.owner);
const provider = await startProvider({ upstream: chain.url, chainId: 137 });
afterAll(provider.stop);
const token = fund.token.address;

async function init(args, { cwd = scratchDir(), env = {} } = {}) {
  const result = await runCadastre(["init", ...args], { cwd, env });
  for (const secret of [PROVIDER_KEY, new URL(provider.url).host]) {
    expect(result.stdout + result.stderr).not.toContain(secret);
  }
  return { ...result, cwd, files: readdirSync(cwd) };
}

test.concurrent("writes a commented config that names the network, and not the RPC", async () => {
  const env = { CADASTRE_RPC_URL: ` ${provider.wsUrl}\n${provider.url} ` };
  const { code, stdout, cwd } = await init([getAddress(token), token, "--config", "my fund.yaml"], { env });
  expect(code).toBe(0);
  expect(stdout).toContain("npm start -- --rpc URL --config 'my fund.yaml'");
  const path = join(cwd, "my fund.yaml");
  const { network, sources } = readConfig(path, sourceKinds());
  expect(network).toBe("matic");
  expect(sources.map(({ address }) => address).sort()).toEqual(
    fund.sources.map(({ address }) => address).sort(),
  );
  const text = readFileSync(path, "utf8");
  expect(text).toContain(`# It made ${getAddress(token)}`);
  expect(text).not.toContain("127.0.0.1");
});

test.concurrent("never overwrites a file", async () => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, "cadastre.yaml"), "mine");
  const { code, stderr } = await init([token, "--rpc", provider.url], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining("already exists")]);
  expect(readFileSync(join(cwd, "cadastre.yaml"), "utf8")).toBe("mine");
});

test.concurrent("says what is wrong with each address, and writes nothing", async () => {
  const addresses = [token, wallet("nobody"), stranger.address, fund.registry.address];
  const { code, stderr, files } = await init([...addresses, "--rpc", provider.url, "--rpc", provider.url]);
  expect([code, files]).toEqual([2, []]);
  expect(stderr.trimEnd().split("\n")).toEqual([
    expect.stringContaining(`${addresses[1]} has no code on this chain (id 137`),
    expect.stringContaining(`${addresses[2]} is a contract of no known kind`),
    expect.stringMatching(`${addresses[3]} .* it is an identity registry`),
  ]);
});

test.concurrent("names a wrong key, and providers of different chains", async () => {
  const wrongKey = await init([token, "--rpc", `${provider.url}x`]);
  expect(wrongKey).toMatchObject({ code: 3, stderr: expect.stringContaining("Check the key"), files: [] });
  const twoChains = await init([token, "--rpc", provider.url, "--rpc", chain.url]);
  expect(twoChains).toMatchObject({ code: 2, stderr: expect.stringContaining("another chain"), files: [] });
});

test.concurrent.each([
  ["no RPC", [token], /--rpc URL or CADASTRE_RPC_URL/],
  ["a URL without its scheme", [token, "--rpc", `localhost/${PROVIDER_KEY}`], /--rpc must be/],
  ["a URL for an address", ["0x12", provider.url, "--rpc", provider.url], /1 must be 0x.*\n.*2 must be 0x/],
  ["a missing folder", [token, "--rpc", provider.url, "--config", "no/such.yaml"], /folder does not exist/],
])("refuses %s", async (_, args, message) => {
  expect(await init(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message), files: [] });
});
