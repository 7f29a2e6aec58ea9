import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { Chain } from "../../stack/chain/index.ts";
import {
  type Anvil,
  type GraphNode,
  Supervisor,
  startAnvil,
  startGraphNode,
  startIpfs,
  withClient,
} from "../../stack/services/index.ts";
import { listing } from "../../stack/services/preload/unix-sockets.ts";
import { freshDatabase, scratchDir } from "../support/shared.ts";
import { listeners, tcpSockets } from "./listeners.ts";
import { ask } from "./requests.ts";

const canPreload = process.platform === "linux" && process.arch === "x64";
const app = "https://app.example";
const services = new Supervisor();
let databaseUrl: string;
let anvil: Anvil;
let graphNode: GraphNode;

beforeAll(async () => {
  // LD_PRELOAD splits a path at both.
  const dir = join(scratchDir(), "my data: one");
  databaseUrl = await freshDatabase();
  vi.stubEnv("CADASTRE_CORS_ORIGINS", `${app}, *`);
  vi.stubEnv("ETHEREUM_BLOCK_BATCH_SIZE", "7");
  try {
    const ipfs = services.add(await startIpfs({ dir }));
    anvil = services.add(await startAnvil({ dir }));
    const env = { ETHEREUM_BLOCK_BATCH_SIZE: "100", ETHEREUM_POLLING_INTERVAL: "250" };
    graphNode = services.add(
      await startGraphNode({ dir, databaseUrl, network: "test", rpcUrl: anvil.url, ipfs, env }),
    );
  } finally {
    vi.unstubAllEnvs();
  }
});
afterAll(() => services.stop());

test.runIf(canPreload)("graph-node and anvil have no TCP port, and their guards only 127.0.0.1", async () => {
  expect([graphNode.exposed, listeners(graphNode.pid), listeners(anvil.pid)]).toEqual([false, [], []]);
  for (const port of [...Object.values(graphNode.ports), anvil.port]) {
    expect(listeners(process.pid).filter((own) => own.port === port)).toMatchObject([{ loopback: true }]);
    await expect(ask(`http://127.0.0.2:${port}`)).rejects.toThrow("ECONNREFUSED");
  }
});

test.runIf(canPreload)("graph-node follows the chain without passing its guard", async () => {
  await (await Chain.connect(anvil.url)).mine(2);
  const sql = "select head_block_number::int as head from ethereum_networks";
  await withClient(databaseUrl, (client) =>
    expect.poll(async () => (await client.query(sql)).rows).toEqual([{ head: 2 }]),
  );
  const peers = new Set(tcpSockets(graphNode.pid).map(({ remotePort }) => remotePort));
  expect(peers).toContain(Number(new URL(databaseUrl).port));
  expect(peers).not.toContain(anvil.port);
});

test("a listed origin may read the index and use the chain, `*` only read, and none deploy", async () => {
  const { query, status, admin, metrics } = graphNode.ports;
  const ports = { query, status, admin, metrics, chain: anvil.port };
  async function openTo(headers: Record<string, string>) {
    const open = [];
    for (const [name, port] of Object.entries(ports))
      if ((await ask(`http://127.0.0.1:${port}`, headers)).status !== 403) open.push(name);
    return open;
  }
  expect(await openTo({})).toEqual(Object.keys(ports));
  expect(await openTo({ origin: app })).toEqual(["query", "status", "chain"]);
  expect(await openTo({ origin: "https://pages.example" })).toEqual(["query", "status"]);
  expect(await openTo({ origin: "chrome-extension://wallet" })).toEqual(["query", "status", "chain"]);
  expect(await openTo({ origin: app, host: "app.example" })).toEqual([]);
});

test.runIf(process.platform === "linux")("the user's variables win over the caller's settings", () => {
  expect(readFileSync(`/proc/${graphNode.pid}/environ`, "utf8").split("\0")).toEqual(
    expect.arrayContaining(["ETHEREUM_BLOCK_BATCH_SIZE=7", "ETHEREUM_POLLING_INTERVAL=250"]),
  );
});

test.runIf(canPreload && spawnSync("as", ["--version"]).status === 0)(
  "the preload library's machine code is what its source assembles to",
  () => {
    const cwd = scratchDir();
    const input = `.intel_syntax noprefix${listing.replace(/^\w* +\|/gm, "")}`;
    execFileSync("as", ["-o", "code.o"], { cwd, input });
    execFileSync("objcopy", ["-O", "binary", "-j", ".text", "code.o", "code"], { cwd });
    expect(listing.replace(/\|.*|\s/g, "")).toBe(readFileSync(join(cwd, "code"), "hex"));
  },
);
