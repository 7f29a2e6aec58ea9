import { maxUint256 } from "viem";
import { type Chain, deployBillboard, postOffer, RevertError, type Sent } from "../../stack/chain/index.ts";
import type { Source } from "../../stack/deploy/index.ts";
import { operations } from "./operations.ts";
import { addBareToken, addFactoryToken, addRegistry, agent, createWorld, type World } from "./world.ts";

/** Deals every operation once, in a random order, before any is dealt again. */
function* deck({ random }: World): Generator<string, never> {
  for (;;) {
    const names = Object.keys(operations);
    while (names.length > 0) yield names.splice(random.between(0, names.length - 1), 1)[0];
  }
}

/**
 * Plays a history in which the index begins part of the way through. By then one token has holders, and there
 * are registries, claims, keys and revocations that no indexed log will ever mention.
 */
export async function playScenario(chain: Chain, seed: string, blocks: number) {
  const world = await createWorld(chain, seed);
  const names = deck(world);
  const accepted = new Set<string>();

  async function playBlocks(count: number) {
    for (let block = 0; block < count; block++) {
      // Some days have several blocks, and some have none.
      if (block % 4 === 0) await chain.setNextTime((await chain.head()).timestamp + 80 * 3600);
      const sent = new Map<Sent["hash"], string>();
      const play = chain.block(async () => {
        for (let left = world.random.between(1, 9); left > 0; left--) {
          const name = names.next().value;
          sent.set((await operations[name](world)).hash, name);
        }
      });
      await play.catch((error) => {
        if (!(error instanceof RevertError && error.hash)) throw error;
      });
      const receipts = await chain.rpc<{ transactionHash: Sent["hash"]; status: string }[]>(
        "eth_getBlockReceipts",
        "latest",
      );
      for (const { transactionHash, status } of receipts) {
        const name = sent.get(transactionHash);
        if (name && status === "0x1") accepted.add(name);
      }
    }
  }

  const old = await chain.block(() => addFactoryToken(world));
  await chain.block(() => addRegistry(world));
  await playBlocks(10);
  accepted.clear();

  const startBlock = (await chain.head()).number + 1;
  await playBlocks(2);
  // Deployed, minted and offered in one block.
  const offered = await chain.block(async () => {
    const token = await addFactoryToken(world);
    const billboard = await deployBillboard(world.billboardFactory, token.address);
    for (const maker of world.wallets) {
      if ((await token.read.balanceOf(maker)) === 0n) continue;
      await token.as(maker).approve(billboard.address, maxUint256);
      await postOffer(billboard, maker, {
        tokenOut: token.address,
        amountOut: 10n,
        tokenIn: world.stablecoin.address,
        amountIn: 25n,
      });
    }
    return { token, billboard };
  });
  await playBlocks(Math.floor(blocks / 4));
  const bare = await chain.block(() => addBareToken(world));
  const bareBlock = (await chain.head()).number;
  await playBlocks(Math.floor(blocks / 4));
  await chain.block(() => addFactoryToken(world, true));
  await playBlocks(Math.floor(blocks / 2));
  await old.as(agent).setAddressFrozen(world.wallets[0], true);

  const sources: Source[] = [
    { kind: "token", address: old.address, startBlock },
    { kind: "trex-factory", address: world.platform.factory.address, startBlock },
    { kind: "identity-factory", address: world.platform.identityFactory.address, startBlock },
    { kind: "billboard-factory", address: world.billboardFactory.address, startBlock },
    { kind: "erc20", address: world.stablecoin.address, startBlock },
    { kind: "token", address: bare.address, startBlock: world.random.pick([startBlock, bareBlock]) },
    // Both are found through a factory too.
    { kind: "token", address: offered.token.address, startBlock: startBlock + world.random.between(0, 4) },
    { kind: "billboard", address: offered.billboard.address, startBlock },
  ];
  return { world, sources, startBlock, accepted, old, offered };
}
