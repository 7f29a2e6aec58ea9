import fc from "fast-check";
import { maxUint256, zeroAddress } from "viem";
import { describe, expect, test } from "vitest";
import {
  deployBillboardFactory,
  OfferState,
  PartialTake,
  postOffer,
  wallet,
} from "../../stack/chain/index.ts";
import { logged, watchBalances } from "../test-support/index.ts";
import { startMarket } from "../test-support/market.ts";

const market = await startMarket({ protocolFee: 7n, decimals: 18 });
const { chain, billboard, token, stablecoin, maker, taker, stranger, owner, ask, bid } = market;
const [protocol, fixedTo, volumeTo] = ["protocol", "fixed fees", "volume fees"].map(wallet);
const NO_FEE = { token: zeroAddress, amount: 0n };

async function billboardThat(partialTake: number) {
  const deployed = await chain.deploy("Billboard", owner, token.address, NO_FEE, zeroAddress, partialTake);
  for (const trader of [maker, taker]) {
    for (const asset of [token, stablecoin]) await asset.as(trader).approve(deployed.address, maxUint256);
  }
  return deployed;
}

describe("fees", () => {
  test("the token's owner sets two of them, and the views report all three", async () => {
    expect(
      logged(billboard, await billboard.as(owner).setFixedFee(stablecoin.address, fixedTo, 30n)),
    ).toEqual([{ FixedFeeSet: { feeToken: stablecoin.address, feeRecipient: fixedTo, amount: 30n } }]);
    expect(logged(billboard, await billboard.as(owner).setVolumeBasedFee(volumeTo, 100))).toEqual([
      { VolumeBasedFeeSet: { feeRecipient: volumeTo, basisPoints: 100 } },
    ]);
    const { read } = billboard;
    expect(await read.fixedFee()).toEqual({ token: stablecoin.address, amount: 30n });
    expect(await read.fixedFeeRecipient()).toBe(fixedTo);
    expect(await read.volumeFee()).toBe(100);
    expect(await read.volumeFeeRecipient()).toBe(volumeTo);
    expect(await read.billboardFee()).toEqual({ token: stablecoin.address, amount: 7n });
  });

  test("a stranger, more than 1%, and a fee that could not be paid are refused", async () => {
    await expect(billboard.as(stranger).setFixedFee(stablecoin.address, fixedTo, 1n)).rejects.toThrow(
      "NotTokenOwner",
    );
    await expect(billboard.as(stranger).setVolumeBasedFee(volumeTo, 1)).rejects.toThrow("NotTokenOwner");
    const { setFixedFee, setVolumeBasedFee } = billboard.as(owner);
    await expect(setVolumeBasedFee(volumeTo, 101)).rejects.toThrow("VolumeFeeTooHigh(101)");
    await expect(setVolumeBasedFee(zeroAddress, 1)).rejects.toThrow("FeeWithoutRecipient");
    await expect(setFixedFee(stablecoin.address, zeroAddress, 1n)).rejects.toThrow("FeeWithoutRecipient");
    await expect(setFixedFee(stranger, fixedTo, 1n)).rejects.toThrow("FeeWithoutToken");
  });

  test.each([
    ["on top of an ask", ask(10n, 10_099n), [10_099n, -10_099n - 50n - 7n]],
    ["out of the proceeds of a bid", bid(10n, 10_099n), [-10_099n, 10_099n - 50n - 7n]],
  ])("the taker pays all three, %s, before the fill is logged", async (_, terms, traders) => {
    const coupon = await chain.deploy("Stablecoin", taker, "Coupon", "CPN", 0);
    await coupon.as(taker).mint(taker, 30n);
    await coupon.as(taker).approve(billboard.address, 30n);
    await billboard.as(owner).setFixedFee(coupon.address, fixedTo, 30n);
    await billboard.as(owner).setVolumeBasedFee(volumeTo, 50);
    const { id } = await postOffer(billboard, maker, terms);

    const cash = await watchBalances(stablecoin, [maker, taker, protocol, volumeTo]);
    expect(logged(billboard, await billboard.as(taker).takeOffer(id, terms.amountOut))).toEqual([
      { BillboardFeePaid: { feePayer: taker, collector: protocol, amount: 7n } },
      { FixedFeePaid: { taker, collector: fixedTo, amount: 30n } },
      { VolumeFeePaid: { feePayer: taker, collector: volumeTo, amount: 50n } },
      { OfferFilled: { offerID: id, taker } },
    ]);
    expect(await cash()).toEqual([...traders, 7n, 50n]);
    expect(await coupon.read.balanceOf(fixedTo)).toBe(30n);
  });

  test("a fee that was lifted, or rounds to nothing, is not logged", async () => {
    await billboard.as(owner).setFixedFee(stablecoin.address, fixedTo, 30n);
    await billboard.as(owner).setFixedFee(zeroAddress, zeroAddress, 0n);
    await billboard.as(owner).setVolumeBasedFee(volumeTo, 100);
    const { id } = await postOffer(billboard, maker, ask(1n, 99n));
    const events = billboard.events(await billboard.as(taker).takeOffer(id, 1n));
    expect(events.map(({ eventName }) => eventName)).toEqual(["BillboardFeePaid", "OfferFilled"]);
  });

  test("the protocol's fee is due on creating, updating, cancelling and pruning too", async () => {
    const first = await postOffer(billboard, maker, ask(10n, 500n));
    const second = await postOffer(billboard, maker, ask(10n, 500n));
    const updated = await billboard.as(maker).updateOffer(first.id, 5n, maxUint256);
    const cancelled = await billboard.as(maker).cancelOffer(first.id);
    await token.as(maker).approve(billboard.address, 0n);
    await expect(billboard.as(stranger).pruneOffer(second.id)).rejects.toThrow("InsufficientAllowance");
    const pruned = await billboard.as(maker).pruneOffer(second.id);
    for (const sent of [first, updated, cancelled, pruned]) {
      expect(logged(billboard, sent)[0]).toEqual({
        BillboardFeePaid: { feePayer: maker, collector: protocol, amount: 7n },
      });
    }
    expect(await stablecoin.read.balanceOf(protocol)).toBe(35n);
  });
});

test.each([
  ["replace", [{ OfferPartiallyFilled: { offerID: 1n, amount: 4n, remainingAmount: 6n, taker } }]],
  ["replaceSilently", []],
] as const)("in the %s form, a partial take moves the remainder to a new id", async (form, announced) => {
  const replacing = await billboardThat(PartialTake[form]);
  await postOffer(replacing, maker, ask(10n, 500n));
  expect(logged(replacing, await replacing.as(taker).takeOffer(1n, 4n))).toEqual([
    ...announced,
    {
      PartialOfferCreated: {
        newOfferID: 2n,
        oldOfferID: 1n,
        offerCreator: maker,
        ...ask(6n, 300n, maxUint256),
      },
    },
  ]);
  expect(await replacing.read.offerState(1n)).toBe(OfferState.replaced);
  expect(await replacing.read.getOfferDetails(1n)).toMatchObject({ amountOut: 0n, amountIn: 0n });
  expect(await replacing.read.getInitialOffer(2n)).toMatchObject({ amountOut: 10n, amountIn: 500n });
  await expect(replacing.as(taker).takeOffer(1n, 1n)).rejects.toThrow("OfferClosed");
  expect(logged(replacing, await replacing.as(taker).takeOffer(2n, 6n))).toEqual([
    { OfferFilled: { offerID: 2n, taker } },
  ]);
});

test("however an offer is split, its maker gets exactly the asking total and nothing is lost", async () => {
  const forms = [];
  for (const form of Object.values(PartialTake)) forms.push(await billboardThat(form));
  const amount = (max: bigint) => fc.oneof(fc.bigInt(1n, 50n), fc.bigInt(1n, max));
  const scenario = fc.record({
    form: fc.nat(forms.length - 1),
    sells: fc.boolean(),
    quantity: amount(10n ** 21n),
    payment: amount(10n ** 9n),
    basisPoints: fc.nat(100),
    percentages: fc.array(fc.bigInt(1n, 99n), { minLength: 1, maxLength: 4 }),
  });

  const property = fc.asyncProperty(
    scenario,
    async ({ form, sells, quantity, payment, basisPoints, percentages }) => {
      const board = forms[form];
      await board.as(owner).setVolumeBasedFee(volumeTo, basisPoints);
      const parties = [maker, taker, volumeTo, board.address];
      const [shares, cash] = await Promise.all(
        [token, stablecoin].map((asset) => watchBalances(asset, parties)),
      );
      const terms = (sells ? ask : bid)(quantity, payment);
      await postOffer(board, maker, terms);

      let { amountOut, amountIn } = terms;
      let takes = 0n;
      for (const percentage of [...percentages, 100n]) {
        const part = (amountOut * percentage) / 100n;
        // Nothing to take, or so much that the rest would cost nothing.
        if (part === 0n || (part < amountOut && (amountOut - part) * amountIn < amountOut)) continue;
        await board.as(taker).takeOffer(await board.read.offerCount(), part);
        const left = await board.read.getOfferDetails(await board.read.offerCount());
        const overpaid = (amountIn - left.amountIn) * amountOut - part * amountIn;
        expect(overpaid >= 0n && overpaid < amountOut, "rounds up by less than one unit").toBe(true);
        ({ amountOut, amountIn } = left);
        takes++;
      }

      const sign = sells ? 1n : -1n;
      const [, , fees] = await cash();
      expect(await shares()).toEqual([-quantity * sign, quantity * sign, 0n, 0n]);
      expect(await cash()).toEqual([payment * sign, -payment * sign - fees, fees, 0n]);
      const feeInOneTake = (payment * BigInt(basisPoints)) / 10_000n;
      expect(fees).toBeLessThanOrEqual(feeInOneTake);
      expect(fees).toBeGreaterThan(feeInOneTake - takes);
    },
  );
  await fc.assert(property, { seed: 3643, numRuns: 25 });
});

describe("the factory", () => {
  test("announces a billboard that is bound to its token and carries the protocol's fee", async () => {
    const factory = await deployBillboardFactory(chain, {
      token: stablecoin.address,
      amount: 9n,
      recipient: protocol,
    });
    const sent = await factory.as(owner).deployBillboard(token.address, PartialTake.replace);
    const made = chain.at("Billboard", await factory.read.billboardOf(token.address));
    expect(logged(made, sent)).toEqual([{ BillboardDeployed: { token: token.address } }]);
    expect(logged(factory, sent)).toEqual([
      { BillboardCreated: { billboard: made.address, token: token.address } },
    ]);
    expect(await made.read.TREX()).toBe(token.address);
    expect(await made.read.partialTake()).toBe(PartialTake.replace);
    expect(await made.read.billboardFee()).toEqual({ token: stablecoin.address, amount: 9n });
    expect(await made.read.billboardFeeRecipient()).toBe(protocol);
  });

  test("refuses a stranger, a second billboard and a token with no code", async () => {
    const factory = market.billboardFactory;
    await expect(factory.as(stranger).deployBillboard(token.address, 0)).rejects.toThrow(
      "NotAllowedToDeploy",
    );
    await expect(factory.as(owner).deployBillboard(token.address, 0)).rejects.toThrow("BillboardExists");
    await expect(factory.as(factory.owner).deployBillboard(stranger, 0)).rejects.toThrow("NotAContract");
  });
});
