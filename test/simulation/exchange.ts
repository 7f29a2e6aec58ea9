import type { Address, Hex } from "viem";
import { Chain, deployMarket, OfferState, postOffer, RevertError, wallet } from "../../stack/chain/index.ts";
import type { Random } from "../../stack/demo/random.ts";
import type { Json } from "../support/index.ts";

const names = ["alice", "bob", "carol", "dave"];
export const traders = names.map(wallet);

/** Spans several tables and statements, so an answer torn between two blocks matches neither. */
export const stateQuery = `query ($token: Address!, $payment: Address!) {
  token(address: $token) {
    totalSupply paused
    holders(orderBy: ADDRESS_ASC, where: { includeEmpty: true }) { nodes { account { address } balance frozenAmount verified country } }
    offers(first: 1000, where: { status: [OPEN, EXPIRED] }) { nodes { offerId amountOut amountIn } }
  }
  payment: token(address: $payment) { holders(orderBy: ADDRESS_ASC) { nodes { account { address } balance } } }
}`;

export function stateOf({ token, payment }: Json) {
  return {
    supply: token.totalSupply,
    paused: token.paused,
    holders: token.holders.nodes.map((row) => [
      row.account.address,
      row.balance,
      row.frozenAmount,
      row.verified,
      row.country,
    ]),
    cash: payment.holders.nodes.map((row) => [row.account.address, row.balance]),
    offers: token.offers.nodes
      .map((row) => [Number(row.offerId), row.amountOut, row.amountIn])
      .sort((a, b) => a[0] - b[0]),
  };
}

/** One market on the chain, random acts on it, and what its contracts said at every block there has ever been. */
export async function openExchange(rpcUrl: string, random: Random) {
  const chain = await Chain.connect(rpcUrl);
  const market = await deployMarket(chain, { partialTake: random.pick(["shrink", "replace"]) });
  const { token, billboard, stablecoin, registry, agent, owner, issuersRegistry, issuer, claimTopics } =
    market;
  for (const name of names) await market.addTrader(name);
  const firstBlock = (await chain.head()).number;
  const truths = new Map<Hex, ReturnType<typeof stateOf>>();
  /** Only a reorg opens a closed offer again. */
  const closed = new Set<bigint>();

  async function readState() {
    const each = (read: (trader: Address) => Promise<unknown>[]) =>
      Promise.all(traders.toSorted().map(async (trader) => [trader, ...(await Promise.all(read(trader)))]));
    const ids = Array.from({ length: Number(await billboard.read.offerCount()) }, (_, index) =>
      BigInt(index + 1),
    );
    const offers = await Promise.all(
      ids.map(async (id) => {
        if (!closed.has(id) && (await billboard.read.offerState(id)) !== OfferState.open) closed.add(id);
        if (closed.has(id)) return [];
        const { amountOut, amountIn } = await billboard.read.getOfferDetails(id);
        return [[Number(id), `${amountOut}`, `${amountIn}`]];
      }),
    );
    return {
      supply: `${await token.read.totalSupply()}`,
      paused: await token.read.paused(),
      holders: await each((trader) => [
        token.read.balanceOf(trader).then(String),
        token.read.getFrozenTokens(trader).then(String),
        registry.read.isVerified(trader),
        registry.read.investorCountry(trader),
      ]),
      cash: await each((trader) => [stablecoin.read.balanceOf(trader).then(String)]),
      offers: offers.flat(),
    };
  }

  /** An act mines one block that changes anything, or only empty ones, so all its blocks share one state. */
  async function record(): Promise<void> {
    const state = await readState();
    let block = await chain.client.getBlock();
    for (
      ;
      !truths.has(block.hash) && block.number >= firstBlock;
      block = await chain.client.getBlock({ blockNumber: block.number - 1n })
    ) {
      truths.set(block.hash, state);
    }
  }

  const amount = () => BigInt(random.between(1, 50));
  const expiry = async () => BigInt((await chain.head()).timestamp + random.pick([5, 90, 1e6, 1e6]));
  const post = async () => {
    const quantity = amount();
    const terms = random.pick([market.ask, market.bid])(
      quantity,
      quantity * BigInt(random.between(1, 3)),
      await expiry(),
    );
    return postOffer(billboard, random.pick(traders), terms);
  };
  const onOffer = (act: (offer: Json) => Promise<unknown>) => async () => {
    const id = (await billboard.read.offerCount()) - BigInt(random.between(0, 3));
    if (id < 1n) return post();
    const { creator, amountOut } = await billboard.read.getOfferDetails(id);
    const taker = billboard.as(random.pick(traders.filter((trader) => trader !== creator)));
    return act({ id, amountOut, maker: billboard.as(creator), taker });
  };
  const take = onOffer(({ id, taker, amountOut }) =>
    taker.takeOffer(id, amountOut / BigInt(random.between(1, 3))),
  );
  const trading = [
    ...[post, post, post, post, take, take, take],
    onOffer(async ({ id, maker }) => maker.updateOffer(id, amount(), await expiry())),
    onOffer(({ id, maker }) => maker.cancelOffer(id)),
    onOffer(({ id, taker }) => taker.pruneOffer(id)),
    () => token.as(random.pick(traders)).transfer(random.pick(traders), amount()),
  ];
  const administration = [
    () => token.as(agent).mint(random.pick(traders), amount()),
    () => token.as(agent).burn(random.pick(traders), amount()),
    () => token.as(agent).forcedTransfer(random.pick(traders), random.pick(traders), amount()),
    () => token.as(agent).freezePartialTokens(random.pick(traders), amount()),
    () => registry.as(agent).updateCountry(random.pick(traders), random.pick([250, 276, 442])),
    () => token.as(agent).pause(),
    () => issuersRegistry.as(owner).removeTrustedIssuer(issuer.address),
    () => chain.travel(100),
  ];

  async function act(): Promise<void> {
    const halted = [
      (await token.read.paused()) && (() => token.as(agent).unpause()),
      !(await issuersRegistry.read.isTrustedIssuer(issuer.address)) &&
        (() => issuersRegistry.as(owner).addTrustedIssuer(issuer.address, claimTopics)),
    ].find(Boolean);
    await (halted || random.pick(random.next() < 0.75 ? trading : administration))().catch((error) => {
      if (!(error instanceof RevertError)) throw error;
    });
    await record();
  }

  await record();
  return {
    chain,
    truths,
    act,
    variables: { token: token.address, payment: stablecoin.address },
    sources: [
      { kind: "billboard", address: billboard.address, startBlock: 0 },
      { kind: "trex-factory", address: market.platform.factory.address, startBlock: 0 },
      { kind: "erc20", address: stablecoin.address, startBlock: 0 },
    ],
    /** Returns the depth, which is less than asked while the chain is short. */
    async reorg(wanted: number): Promise<number> {
      const depth = Math.min(wanted, (await chain.head()).number - firstBlock);
      if (depth > 0) await chain.reorg(depth);
      closed.clear();
      await record();
      return depth;
    },
    async mine(blocks: number): Promise<void> {
      await chain.mine(blocks);
      await record();
    },
  };
}
