import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Terms } from "../offers/offers";
import { securityOf } from "../offers/venues";

const ERC20 = 1;
/** A price and its fees. Each item can cost `fillable` contract reads. */
const MAX_ITEMS = 16;

/** A consideration item. */
export class Item {
  constructor(
    public token: Bytes,
    public amount: BigInt,
    public recipient: Bytes,
  ) {}
}

// The items of both logs begin with type, token, identifier and amount. A consideration item ends in its recipient.

export function isErc20(item: ethereum.Tuple): boolean {
  return item[0].toI32() == ERC20;
}

/** Null if one is not an ERC-20, or there are too many. */
export function itemsOf(consideration: ethereum.Tuple[]): Item[] | null {
  if (consideration.length > MAX_ITEMS) return null;
  const items: Item[] = [];
  for (let i = 0; i < consideration.length; i++) {
    const item = consideration[i];
    if (!isErc20(item)) return null;
    items.push(new Item(item[1].toAddress(), item[3].toBigInt(), item[item.length - 1].toAddress()));
  }
  return items;
}

/** An order, or one fill of it, that gives one ERC-20 for one other. */
export class Swap {
  /** Set by an item that sends all of the offer to one wallet, as a private listing does. */
  taker: Bytes | null = null;
  fees: Item[] = [];

  constructor(
    /** `amountIn` is all that the taker pays in `tokenIn`, to whomever. */
    public terms: Terms,
    public items: Item[],
  ) {}
}

/** Null where the items do not add up to one price. It reads nothing from the store. */
export function swapOf(maker: Bytes, offered: ethereum.Tuple, items: Item[], expiry: BigInt): Swap | null {
  const tokenOut: Bytes = offered[1].toAddress();
  const terms = new Terms(maker, tokenOut, offered[3].toBigInt(), tokenOut, BigInt.zero(), expiry);
  const swap = new Swap(terms, items);
  let payee: Bytes | null = null;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (item.token.equals(tokenOut)) continue;
    if (payee !== null && !item.token.equals(terms.tokenIn)) return null;
    // A maker may have its proceeds sent to another wallet.
    if (payee === null || item.recipient.equals(maker)) payee = item.recipient;
    terms.tokenIn = item.token;
    terms.amountIn = terms.amountIn.plus(item.amount);
  }
  if (payee === null || !terms.pricesToken(tokenOut)) return null;

  let withheld = BigInt.zero();
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (!item.token.equals(tokenOut)) {
      if (!item.recipient.equals(payee)) swap.fees.push(item);
    } else if (item.recipient.equals(maker)) {
      return null;
    } else if (swap.taker === null && item.amount.equals(terms.amountOut)) {
      swap.taker = item.recipient;
    } else {
      withheld = withheld.plus(item.amount);
      swap.fees.push(item);
    }
  }
  // More than a fifth is no fee: the order would show a price that its taker does not get.
  return withheld.times(BigInt.fromI32(5)).gt(terms.amountOut) ? null : swap;
}

export function securityIn(swap: Swap): Bytes | null {
  return securityOf(swap.terms.tokenOut, swap.terms.tokenIn);
}
