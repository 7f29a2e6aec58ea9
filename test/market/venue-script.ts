import { type Hex, maxUint256, zeroHash } from "viem";
import { wallet } from "../../stack/chain/index.ts";
import { deployNft, erc20, erc721, type Order, OrderType } from "./seaport.ts";
import type { Venues } from "./venues.ts";

export const [alice, bob, carol, dave, collector] = ["alice", "bob", "carol", "dave", "collector"].map(
  wallet,
);
export const euro = 10n ** 6n;

/** Trades on both venues. Returns the hashes of the orders and of the transactions, by name. */
export async function tradeOnVenues({ chain, market, dvd, seaport, initiate }: Venues) {
  const orders: Record<string, Hex> = {};
  const sent: Record<string, Hex> = {};
  const shares = (amount: bigint, to?: Hex) => erc20(market.token.address, amount, to);
  const cash = (amount: bigint, to?: Hex, end = amount) =>
    erc20(market.stablecoin.address, amount * euro, to, end * euro);
  const named = async (name: string, made: Promise<Order>) => {
    orders[name] = (await made).hash;
    return made;
  };
  const list = (name: string, ...args: Parameters<typeof seaport.order>) =>
    named(name, seaport.list(...args));
  const sign = (name: string, ...args: Parameters<typeof seaport.order>) =>
    named(name, seaport.order(...args));
  const send = async (name: string, sending: Promise<{ hash: Hex }>) => {
    sent[name] = (await sending).hash;
  };

  await dvd
    .as(wallet("operator"))
    .modifyFee(market.stablecoin.address, market.token.address, 2n, 1n, 4n, collector, carol);
  orders.dvdOpen = await initiate(alice, bob, market.ask(10n, euro));
  orders.dvdTaken = await initiate(alice, bob, market.ask(100n, 1000n * euro));
  orders.dvdCancelled = await initiate(bob, alice, market.bid(5n, 40n * euro));
  orders.dvdFree = await initiate(alice, bob, market.ask(5n, 0n));
  await send("dvd", dvd.as(market.agent).takeDVDTransfer(orders.dvdTaken));
  await dvd.as(alice).cancelDVDTransfer(orders.dvdCancelled);

  const nft = await deployNft(chain);
  const other = await chain.deploy("Stablecoin", alice, "Other", "OTH", 6);
  await chain.block(async () => {
    for (const owner of [alice, bob]) {
      await other.as(owner).mint(owner, 1000n);
      await other.as(owner).approve(seaport.address, maxUint256);
      await nft.send(owner, "setApprovalForAll", seaport.address, true);
    }
    for (const id of [1n, 2n, 3n]) await nft.send(alice, "mint", id === 3n ? bob : alice, id);
  });

  const ask = await list("ask", alice, [shares(100n)], [cash(1080n), cash(20n, collector)]);
  await send("part", seaport.fill(bob, ask, 2n, 5n));
  const { consideration } = ask.parameters;
  const tips = [cash(500n, collector), erc721(nft.address, 3n, collector)];
  const tipped = { ...ask, parameters: { ...ask.parameters, consideration: [...consideration, tips[0]] } };
  await send("tipped", seaport.fill(bob, tipped, 1n, 5n, carol));
  const bid = await list("bid", bob, [cash(90n)], [shares(10n), cash(9n, collector)]);
  await send("bidPart", seaport.fill(alice, bid, 1n, 2n));
  const small = await list("small", alice, [shares(1n)], [cash(12n)]);
  small.parameters.consideration.push(tips[1]);
  await send("nftTip", seaport.fill(bob, small));

  const signed = await sign("signed", alice, [shares(10n)], [cash(120n)]);
  await chain.block(async () => {
    await send("signedFirst", seaport.fill(bob, signed, 1n, 2n));
    await send("signedSecond", seaport.fill(carol, signed, 1n, 5n));
  });
  await seaport.cancel(signed);

  const now = BigInt((await chain.head()).timestamp);
  await list("later", alice, [shares(1n)], [cash(2n)], {
    startTime: now + 10n ** 6n,
    endTime: now + 10n ** 7n,
  });
  await list("lapsed", carol, [shares(1n)], [cash(2n)], { endTime: now });
  await list("private", alice, [shares(1n)], [cash(2n), shares(1n, bob)]);
  await seaport.cancel(await list("cancelled", alice, [shares(1n)], [cash(2n)]));
  const voided = [];
  for (const name of ["void1", "void2", "void3"])
    voided.push(await sign(name, carol, [shares(2n)], [cash(4n)]));
  await seaport.validate(voided[0]);
  await chain.block(async () => {
    await seaport.validate(voided[1], voided[2]);
    await seaport.cancel(voided[2]);
    await seaport.send(carol, "incrementCounter");
  });
  await list("afterVoid", carol, [shares(3n)], [cash(39n)]);

  const span = { startTime: now - 1000n, endTime: now + 1000n };
  const auction = await list("auction", alice, [shares(10n)], [cash(2000n, alice, 0n)], span);
  await chain.setNextTime(now + 900n);
  await send("auction", seaport.fill(bob, auction));
  const zoned = await list("zoned", alice, [shares(2n)], [cash(20n)], {
    zone: bob,
    orderType: OrderType.restricted,
  });
  await send("zoned", seaport.fill(bob, zoned, 1n, 2n));

  const ignored = [
    await list("bundle", alice, [shares(1n), erc721(nft.address, 1n)], [cash(500n)]),
    await list("twoCurrencies", alice, [shares(1n)], [cash(1n), erc20(other.address, 500n)]),
    await list("kickback", alice, [cash(1000n)], [shares(1n), cash(990n, carol)]),
    await list("nft", alice, [erc721(nft.address, 2n)], [cash(5n)]),
    await list("noSecurity", alice, [erc20(other.address, 5n)], [cash(5n)]),
  ];
  for (const order of ignored) await send(`ignored ${order.hash}`, seaport.fill(bob, order));

  const resting = await list("resting", alice, [shares(7n)], [cash(70n)]);
  const counter = await sign("counter", bob, [cash(77n)], [shares(7n), cash(7n, collector)]);
  await send("matched", seaport.match(dave, [counter, resting]));
  const both = [
    await list("older", bob, [cash(33n)], [shares(3n)]),
    await list("newer", alice, [shares(3n)], [cash(30n)]),
  ];
  await send("bothListed", seaport.match(dave, both.toReversed()));
  const sweep = [
    await list("sweep", bob, [cash(55n)], [shares(5n)]),
    await sign("swept1", alice, [shares(2n)], [cash(22n)]),
    await sign("swept2", carol, [shares(3n)], [cash(33n)]),
  ];
  await send("sweep", seaport.match(dave, sweep));
  const listing = await sign("listing", alice, [shares(4n)], [cash(40n), shares(4n, bob)]);
  await send("listing", seaport.match(dave, [listing, await sign("unconditional", bob, [cash(40n)], [])]));

  // Buying from one order and selling to another in one call is two trades, and no match.
  const crossed = [
    await seaport.order(alice, [shares(6n)], [cash(60n)]),
    await seaport.order(bob, [cash(66n)], [shares(6n)]),
  ];
  const each = [0, 1].map((orderIndex) => [{ orderIndex, itemIndex: 0 }]);
  await send("crossed", seaport.send(carol, "fulfillAvailableOrders", crossed, each, each, zeroHash, 2n));
  return { orders, sent, other: other.address };
}
