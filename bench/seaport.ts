// What Seaport's logs about other things cost a sync: requests to the provider, and processor time. Linux only.
import { chmodSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { maxUint256, zeroHash } from "viem";
import { Chain, wallet } from "../stack/chain/index.ts";
import { deploySubgraph, uploadSubgraph, waitForIndex } from "../stack/deploy/index.ts";
import {
  type Service,
  Supervisor,
  settingsBehindRelay,
  startAnvil,
  startGraphNode,
  startIpfs,
  startPostgres,
  startRelay,
} from "../stack/services/index.ts";
import { deployNft, deploySeaport, erc20, erc721, type Order } from "../test/market/seaport.ts";
import { startProvider } from "../test/provider/index.ts";

const blocks = 100;
/** The relay reads this many of the newest blocks from their receipts, whatever they hold. */
const reorgDepth = 10;
const maker = wallet("maker");

/** In milliseconds. The kernel counts in hundredths of a second. */
function processorTime({ pid }: Service): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1]?.split(" ") ?? [];
  return 10 * (Number(fields[11]) + Number(fields[12]));
}

async function measure(dir: string, services: Supervisor): Promise<void> {
  const chain = await Chain.connect(services.add(await startAnvil({ dir })).url);
  const [seaport, nft] = [await deploySeaport(chain), await deployNft(chain)];
  const one = await chain.deploy("Stablecoin", maker, "One", "ONE", 6);
  const two = await chain.deploy("Stablecoin", maker, "Two", "TWO", 6);
  for (const token of [one, two]) {
    await token.as(maker).mint(maker, 10n ** 12n);
    await token.as(maker).approve(seaport.address, maxUint256);
  }
  await nft.send(maker, "mint", maker, 1n);
  await nft.send(maker, "setApprovalForAll", seaport.address, true);
  const sale = await seaport.order(maker, [erc721(nft.address, 1n)], [erc20(one.address, 5n)]);
  const swap = await seaport.order(maker, [erc20(two.address, 5n)], [erc20(one.address, 5n)]);

  let salt = 1000n;
  // A maker's own calls need no signature.
  const copies = ({ parameters }: Order, length: number): Pick<Order, "parameters" | "signature">[] =>
    Array.from({ length }, () => ({ parameters: { ...parameters, salt: salt++ }, signature: "0x" }));
  const fill = (order: Order) => (count: number) => {
    const payments = [Array.from({ length: count }, (_, orderIndex) => ({ orderIndex, itemIndex: 0 }))];
    return seaport.send(maker, "fulfillAvailableOrders", copies(order, count), [], payments, zeroHash, count);
  };
  const cancel = (count: number): Promise<unknown> =>
    seaport.send(
      maker,
      "cancel",
      copies(sale, count).map(({ parameters }) => parameters),
    );

  const databaseUrl = await services
    .add(await startPostgres({ dir, durable: false }))
    .createDatabase("cadastre");
  const provider = await startProvider({ upstream: chain.url });
  services.add(provider);
  const env = { CADASTRE_REORG_DEPTH: String(reorgDepth) };
  const relay = services.add(await startRelay({ dir, rpcUrls: [provider.url], env }));
  const ipfs = services.add(await startIpfs({ dir }));
  const [network, name] = ["bench", "cadastre"];
  const graphNode = services.add(
    await startGraphNode({ dir, databaseUrl, network, rpcUrl: relay.url, ipfs, env: settingsBehindRelay() }),
  );
  const sources = [{ kind: "seaport", address: seaport.address, startBlock: 0 }];
  const hash = await uploadSubgraph(ipfs.url, { network, sources });
  await deploySubgraph({ adminUrl: graphNode.adminUrl, name }, hash);
  async function synced(): Promise<void> {
    const head = (await chain.client.getBlock()).hash;
    await waitForIndex({ databaseUrl, name, hash }, ({ blockHash }) => blockHash === head, {
      signal: services.signal,
      timeoutMs: 600_000,
    });
  }
  await synced();

  const readers = [relay, graphNode];
  const rows: object[] = [];
  for (const [logs, count, send] of [
    ["none", 0, () => chain.mine()],
    ["NFT sales", 20, fill(sale)],
    ["swaps of other ERC-20s", 1, fill(swap)],
    ["swaps of other ERC-20s", 20, fill(swap)],
    ["cancellations", 20, cancel],
  ] as const) {
    for (const { pid } of readers) process.kill(pid, "SIGSTOP");
    try {
      for (let block = 0; block < blocks; block++) await send(count);
      await chain.mine(2 * reorgDepth);
    } finally {
      for (const { pid } of readers) process.kill(pid, "SIGCONT");
    }
    provider.resetCounts();
    const before = readers.map(processorTime);
    await synced();
    const [relayMs, graphNodeMs] = readers.map(
      (reader, index) => processorTime(reader) - (before[index] ?? 0),
    );
    // The polls for the head are left out: their number follows the clock.
    rows.push({
      logs,
      count: count * blocks,
      relayMs,
      graphNodeMs,
      requests: provider.counts.total - (provider.counts.byMethod.eth_blockNumber ?? 0),
      methods: JSON.stringify(provider.counts.byMethod),
    });
  }
  console.table(rows);
}

const dir = mkdtempSync(join(tmpdir(), "cadastre-seaport-"));
chmodSync(dir, 0o711);
const services = new Supervisor();
try {
  await measure(dir, services);
} finally {
  await services.stop();
  rmSync(dir, { recursive: true, force: true });
}
