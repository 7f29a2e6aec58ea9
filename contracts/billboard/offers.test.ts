import { maxUint256 } from "viem";
import { describe, expect, test } from "vitest";
import { Defect, OfferState, type OfferTerms, postOffer } from "../../stack/chain/index.ts";
import { logged, watchBalances } from "../test-support/index.ts";
import { startMarket } from "../test-support/market.ts";

const { chain, billboard, token, stablecoin, registry, maker, taker, stranger, owner, agent, ask, bid } =
  await startMarket();
const tomorrow = BigInt((await chain.head()).timestamp + 86_400);
const post = async (terms: OfferTerms) => (await postOffer(billboard, maker, terms)).id;

describe("createOffer", () => {
  test("logs and stores the terms, numbers offers from 1, and moves no tokens", async () => {
    const change = await watchBalances(token, [maker]);
    const terms = ask(10n, 500n, tomorrow);
    const sent = await postOffer(billboard, maker, terms);
    const creationTime = BigInt((await chain.head()).timestamp);
    expect(logged(billboard, sent)).toEqual([
      { OfferCreated: { offerID: 1n, offerCreator: maker, ...terms, creationTime } },
    ]);
    expect(await billboard.read.getOfferDetails(1n)).toEqual({ creator: maker, ...terms });
    expect(await billboard.read.getOfferExpiry(1n)).toBe(tomorrow);
    expect(await post(bid(1n, 1n))).toBe(2n);
    expect(await change()).toEqual([0n]);
  });

  test.each([
    ["the security on both legs", { tokenIn: token.address }, "InvalidPair"],
    ["the security on neither leg", { tokenOut: stablecoin.address }, "InvalidPair"],
    ["a payment token with no code", { tokenIn: stranger }, "NotAContract"],
    ["nothing out", { amountOut: 0n }, "ZeroAmount"],
    ["nothing in", { amountIn: 0n }, "ZeroAmount"],
    ["an expiry of zero", { expiry: 0n }, `InvalidOffer(${Defect.expired})`],
    ["more than the maker holds", { amountOut: 1_000_001n }, `InvalidOffer(${Defect.balanceTooLow})`],
  ])("refuses %s", async (_, change, reason) => {
    await expect(post({ ...ask(10n, 500n), ...change })).rejects.toThrow(reason);
  });

  test("views refuse an id that was never used", async () => {
    const { getOfferDetails, getInitialOffer, getOfferExpiry, offerDefect } = billboard.read;
    for (const view of [getOfferDetails, getInitialOffer, getOfferExpiry, offerDefect]) {
      await expect(view(1n)).rejects.toThrow("UnknownOffer(1)");
    }
  });
});

describe("takeOffer", () => {
  test.each([
    ["an ask", ask(10n, 500n), 1n],
    ["a bid", bid(10n, 500n), -1n],
  ])("settles both legs of %s", async (_, terms, sign) => {
    const id = await post(terms);
    const [shares, cash] = await Promise.all(
      [token, stablecoin].map((t) => watchBalances(t, [maker, taker])),
    );
    const sent = await billboard.as(taker).takeOffer(id, terms.amountOut);
    expect(logged(billboard, sent)).toEqual([{ OfferFilled: { offerID: id, taker } }]);
    expect(await shares()).toEqual([-10n * sign, 10n * sign]);
    expect(await cash()).toEqual([500n * sign, -500n * sign]);
    expect(await billboard.read.offerState(id)).toBe(OfferState.filled);
    await expect(billboard.as(taker).takeOffer(id, 1n)).rejects.toThrow("OfferClosed");
  });

  test("a partial take shrinks the offer and rounds its cost up", async () => {
    const id = await post(ask(3n, 100n));
    expect(await billboard.read.quote(id, 1n)).toEqual([34n, 0n]);
    expect(logged(billboard, await billboard.as(taker).takeOffer(id, 1n))).toEqual([
      { OfferPartiallyFilled: { offerID: id, amount: 1n, remainingAmount: 2n, taker } },
    ]);
    expect(await billboard.read.getOfferDetails(id)).toMatchObject({ amountOut: 2n, amountIn: 66n });
    expect(await billboard.read.getInitialOffer(id)).toMatchObject({ amountOut: 3n, amountIn: 100n });
  });

  test("refuses nothing, too much, a remainder that would be free, and the maker", async () => {
    const id = await post(ask(10n, 2n));
    await expect(billboard.as(taker).takeOffer(id, 0n)).rejects.toThrow("ZeroAmount");
    await expect(billboard.as(taker).takeOffer(id, 11n)).rejects.toThrow("AmountExceedsOffer(10)");
    await expect(billboard.as(taker).takeOffer(id, 6n)).rejects.toThrow("WorthlessRemainder");
    await expect(billboard.as(maker).takeOffer(id, 10n)).rejects.toThrow("OwnOffer");
  });

  test("an offer is good in the second of its expiry, and not in the next", async () => {
    const id = await post(ask(10n, 500n, tomorrow));
    await chain.setNextTime(tomorrow);
    await billboard.as(taker).takeOffer(id, 1n);
    await chain.setNextTime(tomorrow + 1n);
    await expect(billboard.as(taker).takeOffer(id, 1n)).rejects.toThrow("OfferExpired");
    await expect(billboard.as(maker).updateOffer(id, 9n, maxUint256)).rejects.toThrow("OfferExpired");
  });

  test.each([
    ["the buyer is unverified", () => registry.as(agent).deleteIdentity(taker), "Transfer not possible"],
    ["the buyer is frozen", () => token.as(agent).setAddressFrozen(taker, true), "wallet is frozen"],
    ["the token is paused", () => token.as(agent).pause(), "Pausable: paused"],
    [
      "the buyer cannot pay",
      () => stablecoin.as(taker).approve(billboard.address, 499n),
      "InsufficientAllowance",
    ],
  ])("the tokens refuse the trade when %s", async (_, arrange, reason) => {
    const id = await post(ask(10n, 500n));
    await arrange();
    await expect(billboard.as(taker).takeOffer(id, 10n)).rejects.toThrow(reason);
  });

  test("a payment token cannot call back in", async () => {
    const coin = await chain.deploy("ReentrantToken", taker);
    const id = await post({ ...ask(10n, 500n), tokenIn: coin.address });
    await coin.as(taker).mint(taker, 500n);
    await coin.as(taker).approve(billboard.address, 500n);
    await coin.as(taker).arm(billboard.address, billboard.encode.takeOffer(id, 1n).data);
    await expect(billboard.as(taker).takeOffer(id, 5n)).rejects.toThrow("ReentrancyGuardReentrantCall");
  });
});

describe("updateOffer", () => {
  test("sets the remainder at the initial price, and the expiry", async () => {
    const id = await post(ask(3n, 100n));
    await billboard.as(taker).takeOffer(id, 1n);
    expect(logged(billboard, await billboard.as(maker).updateOffer(id, 31n, tomorrow))).toEqual([
      { UpdatedOffer: { offerID: id, offerCreator: maker, ...ask(31n, 1034n, tomorrow) } },
    ]);
    expect(await billboard.read.getOfferDetails(id)).toEqual({
      creator: maker,
      ...ask(31n, 1034n, tomorrow),
    });
  });

  test("refuses a stranger, nothing, a past expiry and an amount that is not backed", async () => {
    const id = await post(ask(10n, 500n));
    const { updateOffer } = billboard.as(maker);
    await expect(billboard.as(taker).updateOffer(id, 5n, tomorrow)).rejects.toThrow("NotOfferCreator");
    await expect(updateOffer(id, 0n, tomorrow)).rejects.toThrow("ZeroAmount");
    await expect(updateOffer(id, 5n, 1n)).rejects.toThrow(`InvalidOffer(${Defect.expired})`);
    await expect(updateOffer(id, 1_000_001n, tomorrow)).rejects.toThrow(
      `InvalidOffer(${Defect.balanceTooLow})`,
    );
  });
});

test("cancelOffer is for the maker, once, even after expiry", async () => {
  const id = await post(ask(10n, 500n, tomorrow));
  await chain.travel(2 * 86_400);
  await expect(billboard.as(owner).cancelOffer(id)).rejects.toThrow("NotOfferCreator");
  expect(logged(billboard, await billboard.as(maker).cancelOffer(id))).toEqual([
    { OfferCancelled: { offerID: id } },
  ]);
  expect(await billboard.read.offerState(id)).toBe(OfferState.cancelled);
  await expect(billboard.as(maker).cancelOffer(id)).rejects.toThrow("OfferClosed");
});

describe("pruneOffer", () => {
  test.each([
    ["has expired", ask, () => chain.travel(2 * 86_400), Defect.expired],
    ["has a frozen maker", ask, () => token.as(agent).setAddressFrozen(maker, true), Defect.makerFrozen],
    [
      "bids for someone unverified",
      bid,
      () => registry.as(agent).deleteIdentity(maker),
      Defect.makerUnverified,
    ],
    [
      "sells frozen tokens",
      ask,
      () => token.as(agent).freezePartialTokens(maker, 999_991n),
      Defect.balanceTooLow,
    ],
    [
      "bids cash that has left",
      bid,
      () => stablecoin.as(maker).burn(10n ** 12n - 499n),
      Defect.balanceTooLow,
    ],
    [
      "has lost its allowance",
      ask,
      () => token.as(maker).approve(billboard.address, 9n),
      Defect.allowanceTooLow,
    ],
  ])("anyone may prune an offer that %s", async (_, side, spoil, defect) => {
    const id = await post(side(10n, 500n, tomorrow));
    await expect(billboard.as(stranger).pruneOffer(id)).rejects.toThrow("OfferStillValid");
    await spoil();
    expect(await billboard.read.offerDefect(id)).toBe(defect);
    expect(logged(billboard, await billboard.as(stranger).pruneOffer(id))).toEqual([
      { OfferPruned: { offerID: id } },
    ]);
    expect(await billboard.read.offerState(id)).toBe(OfferState.pruned);
    await expect(billboard.as(stranger).pruneOffer(id)).rejects.toThrow("OfferClosed");
  });

  test("an ask outlives a pause of the token and its seller's verification", async () => {
    const id = await post(ask(10n, 500n));
    await token.as(agent).pause();
    await registry.as(agent).deleteIdentity(maker);
    await expect(billboard.as(stranger).pruneOffer(id)).rejects.toThrow("OfferStillValid");
  });
});

describe("pause", () => {
  test("stops every change to an offer until unpause", async () => {
    const id = await post(ask(10n, 500n));
    expect(logged(billboard, await billboard.as(owner).pause())).toEqual([{ Paused: { account: owner } }]);
    for (const attempt of [
      () => post(ask(1n, 1n)),
      () => billboard.as(taker).takeOffer(id, 1n),
      () => billboard.as(maker).updateOffer(id, 1n, tomorrow),
      () => billboard.as(maker).cancelOffer(id),
      () => billboard.as(maker).pruneOffer(id),
    ]) {
      await expect(attempt()).rejects.toThrow("EnforcedPause");
    }
    expect(logged(billboard, await billboard.as(owner).unpause())).toEqual([
      { Unpaused: { account: owner } },
    ]);
    await billboard.as(taker).takeOffer(id, 1n);
  });

  test("belongs to whoever owns the token now", async () => {
    await token.as(owner).transferOwnership(stranger);
    await expect(billboard.as(owner).pause()).rejects.toThrow("NotTokenOwner");
    await billboard.as(stranger).pause();
    await expect(billboard.as(owner).unpause()).rejects.toThrow("NotTokenOwner");
  });
});
