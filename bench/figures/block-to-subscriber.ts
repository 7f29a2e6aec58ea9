import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { maxUint256 } from "viem";
import { newEncryptionKey } from "../../gateway/index.ts";
import { Chain, deployMarket, type Market, wallet } from "../../stack/chain/index.ts";
import { Supervisor, startAnvil } from "../../stack/services/index.ts";
import { waitFor } from "../../stack/wait.ts";
import { startEngine } from "../engine.ts";
import { addKyc, gatewayEnvOf } from "../register/index.ts";
import { draw } from "../register/people.ts";
import type { Figure } from "../report.ts";
import { startBuiltGateway } from "../servers.ts";
import type { Session } from "../session.ts";
import { range, type Spread, spreadOf } from "../statistics.ts";
import { startUp, type UpOptions } from "../up.ts";
import { blocksIn, offerFeedQuery, overWebSocket } from "./feed.ts";

/** A running stack, and the market that it indexes. */
interface Side {
  market: Market;
  graphqlUrl: string;
  key: string;
}

const warmUpBlocks = 3;
const historyBlocks = 256;

async function openMarket(chain: Chain): Promise<{ market: Market; sources: UpOptions["sources"] }> {
  const market = await deployMarket(chain);
  await market.addTrader("maker");
  return {
    market,
    sources: [
      { kind: "trex-factory", address: market.platform.factory.address, startBlock: 0 },
      { kind: "billboard-factory", address: market.billboardFactory.address, startBlock: 0 },
    ],
  };
}

async function startOurs(dir: string, services: Supervisor): Promise<Side> {
  const anvil = services.add(await startAnvil({ dir, historyBlocks }));
  const { market, sources } = await openMarket(await Chain.connect(anvil.url));
  const { graphql, adminKey } = await startUp({ dir, rpcUrl: anvil.url, sources }, services).ready();
  return { market, graphqlUrl: graphql, key: adminKey };
}

async function startReleased(dir: string, services: Supervisor): Promise<Side> {
  const engine = await startEngine(dir, services, historyBlocks, { released: true });
  const { market, sources } = await openMarket(engine.chain);
  await (await engine.deploy("cadastre", sources)).reach((await engine.chain.head()).number);
  const env = gatewayEnvOf(engine, newEncryptionKey());
  const [key = ""] = await addKyc(env, { holders: 1 });
  return { market, graphqlUrl: (await startBuiltGateway(engine, env)).graphqlUrl, key };
}

/** Milliseconds from anvil's receipt for each offer to a subscriber's event. */
async function deliveries(
  { market, graphqlUrl, key }: Side,
  blocks: number,
  services: Supervisor,
): Promise<number[]> {
  const arrivals = new Map<number, number>();
  const payload = { query: offerFeedQuery, variables: { token: market.token.address } };
  const receive = (text: string): void => {
    for (const block of blocksIn(text)) arrivals.set(block, performance.now());
  };
  services.add({ stop: overWebSocket(graphqlUrl, key, payload, receive) });
  async function post(): Promise<{ block: number; minedAt: number }> {
    const { tokenOut, amountOut, tokenIn, amountIn } = market.ask(1n, 1n);
    const { receipt } = await market.billboard
      .as(wallet("maker"))
      .createOffer(tokenOut, amountOut, tokenIn, amountIn, maxUint256);
    return { block: Number(receipt.blockNumber), minedAt: performance.now() };
  }
  const { signal } = services;
  // An offer made before the subscriber has its place in the feed is never sent.
  await waitFor("a first event", async () => arrivals.size > 0 || !(await post()), {
    signal,
    intervalMs: 1000,
  });
  const latencies: number[] = [];
  for (const round of range(warmUpBlocks + blocks)) {
    // Uneven, so that blocks fall at every point of each service's polling.
    await sleep(500 + draw("pause", round, 1000));
    const { block, minedAt } = await post();
    latencies.push((await waitFor("the event", () => arrivals.get(block), { signal })) - minedAt);
  }
  return latencies.slice(warmUpBlocks);
}

export async function blockToSubscriber(session: Session): Promise<Figure[]> {
  async function measure(start: typeof startOurs): Promise<Spread & { worst: number }> {
    const dir = join(session.dir, "head");
    rmSync(dir, { recursive: true, force: true });
    mkdirSync(dir, { recursive: true });
    const services = session.services.add(new Supervisor(session.services.signal));
    try {
      const latencies = await deliveries(await start(dir, services), session.plan.headBlocks, services);
      return { ...spreadOf(latencies), worst: Math.max(...latencies) };
    } finally {
      await services.stop();
    }
  }
  const ms = { released: await measure(startReleased), ours: await measure(startOurs) };
  const value = ms.released.median / ms.ours.median;
  const unit = "times shorter than with the released settings";
  return [{ name: "blockToSubscriber", value, unit, target: { atLeast: 4 }, details: ms }];
}
