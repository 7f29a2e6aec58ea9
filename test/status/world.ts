import { Chain, deployMarket, type Market, postOffer, wallet } from "../../stack/chain/index.ts";
import { callAdmin, uploadSubgraph } from "../../stack/deploy/index.ts";
import type { Env } from "../../stack/gateway-env.ts";
import { startProvider } from "../provider/index.ts";
import { startTestStack, type TestStack } from "../support/index.ts";

export const [alice, bob] = ["alice", "bob"].map(wallet);
const day = 86_400;

export let stack: TestStack;
export let chain: Chain;
export let market: Market;
export let startBlock: number;
/** A transfer, some blocks before the head. */
export let payment: { hash: string; block: number; time: number };

/** Names a subgraph that is deployed and has no block. */
export const notStarted = { CADASTRE_SUBGRAPH: "not-started" };

/** A chain whose clock is a month slow, under a graph-node that prunes its block cache. */
export async function startWorld() {
  stack = await startTestStack({
    anvil: { genesisTime: Math.floor(Date.now() / 1000) - 30 * day },
    graphNodeEnv: { GRAPH_ETHEREUM_CLEANUP_BLOCKS: "true", ETHEREUM_REORG_THRESHOLD: "10" },
  });
  chain = await Chain.connect(stack.rpcUrl);
  await chain.mine(20);
  startBlock = (await chain.head()).number;
  market = await deployMarket(chain);
  await market.addTrader("alice");
  await market.addTrader("bob");
  await postOffer(market.billboard, alice, market.ask(10n, 50n));
  await chain.travel(day);
  const { receipt } = await market.token.as(alice).transfer(bob, 1n);
  const { number, timestamp } = await chain.head();
  payment = { hash: receipt.transactionHash, block: number, time: timestamp };
  await chain.travel(day);
  await chain.mine(20);
  await stack.index([
    { kind: "trex-factory", address: market.platform.factory.address, startBlock },
    { kind: "billboard", address: market.billboard.address, startBlock },
  ]);

  const name = notStarted.CADASTRE_SUBGRAPH;
  const sources = [{ kind: "erc20", address: market.stablecoin.address, startBlock }] as const;
  const hash = await uploadSubgraph(stack.ipfs.url, { network: "test", sources: [...sources] });
  await callAdmin(stack.graphNode.adminUrl, "subgraph_create", { name });
  await callAdmin(stack.graphNode.adminUrl, "subgraph_deploy", { name, ipfs_hash: hash, node_id: "absent" });
}

/** A gateway with an RPC of its own, which both stop with the test. */
export async function faultyGateway({ onTestFinished }, env: Env = {}) {
  const rpc = await startProvider({ upstream: stack.rpcUrl });
  const gateway = await stack.startGateway({ CADASTRE_RPC_URL: rpc.url, ...env });
  onTestFinished(async () => {
    await rpc.stop();
    await gateway.close();
  });
  /** The RPC answers nothing until the returned function is called. */
  function hang(): () => void {
    let resume: () => void;
    const hold = new Promise<void>((resolve) => {
      resume = resolve;
    });
    rpc.set({ hold });
    return () => resume();
  }
  return { rpc, gateway, hang };
}
