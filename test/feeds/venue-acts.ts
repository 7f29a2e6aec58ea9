import type { Address, Hex } from "viem";
import { erc20, type Order } from "../market/seaport.ts";
import type { Venues } from "../market/venues.ts";

export interface Dice {
  below(limit: number): number;
  pick<T>(items: readonly T[]): T;
}

/** Returns a function that does one thing at random on the DVD manager or on Seaport. It may revert. */
export function venueActs(
  { chain, market, dvd, seaport, initiate }: Venues,
  traders: Address[],
  { below, pick }: Dice,
) {
  const transfers: { id: Hex; taker: Address }[] = [];
  const orders: Order[] = [];
  const other = (trader: Address) => pick(traders.filter((each) => each !== trader));
  const terms = () => {
    const quantity = BigInt(12 * (1 + below(4)));
    return pick([market.ask, market.bid])(quantity, quantity * BigInt(1 + below(3)));
  };

  async function newOrder(): Promise<Order> {
    const { tokenOut, amountOut, tokenIn, amountIn } = terms();
    const fees = below(3) === 0 ? [erc20(market.stablecoin.address, 12n, pick(traders))] : [];
    const endTime = BigInt((await chain.head()).timestamp + pick([4, 90, 1e6, 1e6]));
    const consideration = [erc20(tokenIn, amountIn), ...(tokenIn === market.token.address ? [] : fees)];
    orders.push(await seaport.order(pick(traders), [erc20(tokenOut, amountOut)], consideration, { endTime }));
    return orders.at(-1) as Order;
  }
  const recentOrder = async () => (orders.length > 0 ? pick(orders.slice(-4)) : newOrder());
  const fillPart = (order: Order) =>
    seaport.fill(other(order.parameters.offerer), order, 1n, pick([1n, 2n, 3n, 4n]));

  async function propose(): Promise<void> {
    const maker = pick(traders);
    const taker = other(maker);
    transfers.push({ id: await initiate(maker, taker, terms()), taker });
  }
  async function answer(): Promise<unknown> {
    if (transfers.length === 0) return propose();
    const { id, taker } = pick(transfers.slice(-2));
    return below(3) === 0 ? dvd.as(taker).cancelDVDTransfer(id) : dvd.as(taker).takeDVDTransfer(id);
  }
  async function match(): Promise<unknown> {
    const order = await newOrder();
    const { offerer, offer, consideration } = order.parameters;
    const total = consideration.reduce((sum, item) => sum + item.startAmount, 0n);
    const mirror = await seaport.order(other(offerer), [erc20(consideration[0].token, total)], offer);
    for (const each of [order, mirror]) if (below(2) === 0) await seaport.validate(each);
    return seaport.match(pick(traders), below(2) === 0 ? [order, mirror] : [mirror, order]);
  }
  const validate = async () => seaport.validate(await newOrder());
  const fill = async () => fillPart(await recentOrder());

  return () =>
    pick<() => Promise<unknown>>([
      propose,
      propose,
      answer,
      answer,
      validate,
      validate,
      validate,
      fill,
      fill,
      fill,
      match,
      async () => fillPart(await newOrder()),
      async () => seaport.cancel(await recentOrder()),
      () => seaport.send(pick(traders), "incrementCounter"),
    ])();
}
