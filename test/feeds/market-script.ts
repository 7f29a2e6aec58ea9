import { type Address, maxUint256 } from "viem";
import { type Chain, type Market, postOffer, wallet } from "../../stack/chain/index.ts";
import type { Json } from "../support/index.ts";

export const [alice, bob, carol, stranger] = ["alice", "bob", "carol", "stranger"].map(wallet);
export const [euro, unit, day] = [10n ** 6n, 10n ** 18n, 86_400];

export interface Situation {
  name: string;
  block: number;
  id: bigint;
  taker: Address;
  takes: boolean;
  codes: string[];
}

/** Runs the same three days of trading on each market. Returns the start of the first. */
export async function trade(chain: Chain, all: Market[]): Promise<number> {
  const onEach = (act: (market: Market) => Promise<unknown>) =>
    chain.block(async () => {
      for (const market of all) await act(market);
    });
  const takeNew = async ({ billboard }: Market, terms: Parameters<typeof postOffer>[2], amount: bigint) =>
    billboard.as(bob).takeOffer((await postOffer(billboard, alice, terms)).id, amount);

  const firstDay = Math.ceil((await chain.head()).timestamp / day) * day;
  await chain.setNextTime(firstDay);
  await onEach(async (market) => {
    await market.billboard.as(market.owner).setVolumeBasedFee(wallet("issuer"), 50);
    await market.billboard.as(market.owner).setFixedFee(market.stablecoin.address, wallet("issuer"), euro);
    await takeNew(market, market.ask(10n * unit, 1020n * euro), 4n * unit);
    await takeNew(market, market.bid(2n * unit, 196n * euro), 196n * euro);
    await takeNew(market, market.ask(unit, 105n * euro), unit);
  });
  await chain.setNextTime(firstDay + day - 1);
  await onEach((market) => takeNew(market, market.ask(unit, 101n * euro), unit));
  await chain.setNextTime(firstDay + 2 * day);
  await onEach(async (market) => {
    await takeNew(market, market.bid(3n * unit, 100n * euro), 10n * euro);
    const resting = [
      market.ask(unit, 102n * euro),
      market.ask(2n * unit, 221n * euro),
      market.bid(unit, 99_999_999n),
    ];
    const lapsing = market.ask(unit, euro, firstDay + 2 * day);
    for (const terms of [...resting, lapsing]) await postOffer(market.billboard, carol, terms);
  });
  await chain.travel(1);
  return firstDay;
}

/** Puts each obstacle in the way for one block, and notes whether the contract would let the take through. */
export async function obstruct(chain: Chain, market: Market): Promise<Situation[]> {
  const situations: Situation[] = [];
  const { billboard, token, stablecoin, agent, owner, registry } = market;
  const [dave, erin] = [await market.addTrader("dave"), await market.addTrader("erin")];
  const [maker, taker] = [dave.wallet, erin.wallet];
  const ask = (await postOffer(billboard, maker, market.ask(1_000_000n * unit, 200n * euro))).id;
  const bid = (await postOffer(billboard, maker, market.bid(unit, 1_000_000n * euro))).id;
  let undo: (() => Promise<unknown>) | undefined;
  async function note(
    name: string,
    id: bigint,
    codes: string[],
    change?: (on: boolean) => Promise<unknown>,
    by = taker,
  ) {
    await chain.block(async () => {
      await undo?.();
      await change?.(true);
    });
    undo = change && (() => change(false));
    const { amountOut } = await billboard.read.getOfferDetails(id);
    const call = { from: by, to: billboard.address, data: billboard.encode.takeOffer(id, amountOut).data };
    const takes = await chain.rpc("eth_call", call, "latest").then(
      () => true,
      (error) => (/revert/i.test(error.details) ? false : Promise.reject(error)),
    );
    situations.push({ name, block: (await chain.head()).number, id, taker: by, takes, codes });
  }
  const pause = (contract: Json) => (on: boolean) => (on ? contract.pause() : contract.unpause());
  const allow = (contract: Json, amount: bigint) => (on: boolean) =>
    contract.approve(billboard.address, on ? amount : maxUint256);
  const unregister =
    ({ wallet, identity }: Json) =>
    (on: boolean) =>
      on
        ? registry.as(agent).deleteIdentity(wallet)
        : registry.as(agent).registerIdentity(wallet, identity.address, 276);

  await note("nothing, for an ask", ask, []);
  await note("nothing, for a bid", bid, []);
  await note("one's own offer", ask, ["OWN_OFFER"], undefined, maker);
  await note(
    "a stranger",
    ask,
    ["TAKER_UNVERIFIED", "TAKER_BALANCE", "TAKER_ALLOWANCE"],
    undefined,
    stranger,
  );
  await note("a paused billboard", ask, ["BILLBOARD_PAUSED"], pause(billboard.as(owner)));
  await note("a paused token", ask, ["TOKEN_PAUSED"], pause(token.as(agent)));
  await note("a frozen maker", ask, ["MAKER_FROZEN"], (on) => token.as(agent).setAddressFrozen(maker, on));
  await note("a frozen taker", bid, ["TAKER_FROZEN"], (on) => token.as(agent).setAddressFrozen(taker, on));
  await note("one frozen unit", ask, ["MAKER_BALANCE"], (on) =>
    token.as(agent)[on ? "freezePartialTokens" : "unfreezePartialTokens"](maker, 1n),
  );
  await note("spent cash", bid, ["MAKER_BALANCE"], (on) =>
    stablecoin.as(on ? maker : taker).transfer(on ? taker : maker, 1n),
  );
  await note("a withdrawn allowance", ask, ["MAKER_ALLOWANCE"], allow(token.as(maker), 0n));
  await note(
    "an allowance short of the fees",
    ask,
    ["TAKER_ALLOWANCE"],
    allow(stablecoin.as(taker), 202n * euro - 1n),
  );
  await note("an allowance that just covers them", ask, [], allow(stablecoin.as(taker), 202n * euro));
  await note("an unverified buyer", bid, ["MAKER_UNVERIFIED"], unregister(dave));
  await note("an unverified seller, who may still sell", ask, [], unregister(dave));
  const lots = await chain.deploy("LotSizeModule", owner, 7n);
  await note("a compliance module", ask, ["COMPLIANCE"], (on) =>
    market.compliance.as(owner)[on ? "addModule" : "removeModule"](lots.address),
  );
  await note("a cancelled offer", ask, ["CLOSED"], async (on) => on && billboard.as(maker).cancelOffer(ask));
  await billboard.as(maker).cancelOffer(bid);
  return situations;
}
