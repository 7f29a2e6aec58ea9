import type { Address } from "viem";
import { type Chain, type Contract, Defect, OfferState } from "../chain/index.ts";
import type { Random } from "./random.ts";
import { DAY } from "./timeline.ts";
import type { DemoMarket } from "./types.ts";

type Side = "ask" | "bid";

interface Quote {
  id: bigint;
  maker: Address;
  side: Side;
  /** Cents per whole token. */
  price: number;
  amountOut: bigint;
  expiry: number;
  /** Its maker can no longer honour it. */
  unbacked?: boolean;
}

/** A cent of the six-decimal stablecoin. */
export const CENT = 10_000n;
const SIDES = ["ask", "bid"] as const;
const DEPTH = { min: 4, full: 6, max: 9 };

/**
 * Plays every trader of one billboard, around a fair price that wanders. It keeps its own copy of the book, so
 * that seeding can fill a block without reading the chain.
 */
export class MarketMaker {
  readonly #market: DemoMarket;
  readonly #billboard: Contract<"Billboard">;
  readonly #random: Random;
  readonly #tick: number;
  #book: Quote[] = [];
  #lastId = 0n;
  #fair: number;

  constructor(chain: Chain, market: DemoMarket, random: Random) {
    this.#market = market;
    this.#billboard = chain.at("Billboard", market.billboard);
    this.#random = random;
    this.#fair = market.referencePrice;
    this.#tick = market.referencePrice > 5000 ? 10 : 5;
  }

  /** Sends one transaction. */
  async act(now: number): Promise<void> {
    const pull = (this.#market.referencePrice - this.#fair) * 0.01;
    this.#fair += pull + (this.#random.next() - 0.5) * 6 * this.#tick;

    const dead = this.#book.find((quote) => quote.unbacked || quote.expiry < now);
    if (dead) {
      this.#remove(dead);
      // Nobody bothers with some of the expired offers, which therefore stay expired.
      if (dead.unbacked || dead.id % 2n === 0n) {
        await this.#billboard.as(this.#counterparty(dead)).pruneOffer(dead.id);
        return;
      }
    }

    const thin = SIDES.find((side) => this.#levels(side, now).length < DEPTH.min);
    if (thin) return this.#quote(thin, now);
    // Buyers come when the fair price is above the middle of the book, and sellers when it is below.
    const side = this.#fair > this.#middle(now) ? "ask" : "bid";
    const levels = this.#levels(side, now);
    const behind = this.#levels(opposite(side), now);
    const [best, worst] = [levels[0], behind.at(-1)];
    const roll = this.#random.next();
    if (best && roll < 0.6) return this.#take(best);
    if (worst && (roll < 0.68 || behind.length >= DEPTH.max)) return this.#cancel(worst);
    if (roll < 0.74) return this.#update(this.#random.pick(levels), now);
    return this.#quote(opposite(side), now);
  }

  /** Quotes until both sides are deep. */
  async fillBook(now: number): Promise<void> {
    for (const side of SIDES) {
      while (this.#levels(side, now).length < DEPTH.full) await this.#quote(side, now);
    }
  }

  /** Posts an offer that the market maker then leaves alone. */
  async post(maker: Address, side: Side, quantity: number, price: number, expiry: number): Promise<Quote> {
    const leg = (of: Side): [Address, bigint] => [
      of === "ask" ? this.#market.token : this.#market.paymentToken,
      BigInt(quantity) * this.#lot(of, price),
    ];
    const [out, received] = [leg(side), leg(opposite(side))];
    await this.#billboard.as(maker).createOffer(...out, ...received, BigInt(expiry));
    return { id: ++this.#lastId, maker, side, price, amountOut: out[1], expiry };
  }

  /** Reads the book from the chain, where anyone may have traded since. Others' offers are left alone. */
  async refresh(now: number): Promise<void> {
    const firstLook = this.#lastId === 0n;
    const count = await this.#billboard.read.offerCount();
    const ids = this.#book.map(({ id }) => id).filter((id) => id <= count);
    for (let id = this.#lastId + 1n; id <= count; id++) ids.push(id);
    const book: Quote[] = [];
    for (const id of ids) {
      const quote = await this.#read(id);
      if (quote && !(firstLook && quote.expiry < now)) book.push(quote);
    }
    this.#book = book;
    this.#lastId = count;
    if (firstLook) this.#fair = this.#middle(now);
  }

  async #read(id: bigint): Promise<Quote | undefined> {
    const { read } = this.#billboard;
    if ((await read.offerState(id)) !== OfferState.open) return undefined;
    const { creator, tokenOut, amountOut, amountIn, expiry } = await read.getOfferDetails(id);
    if (!this.#market.traders.includes(creator)) return undefined;
    const side = tokenOut === this.#market.token ? "ask" : "bid";
    const [quantity, payment] = side === "ask" ? [amountOut, amountIn] : [amountIn, amountOut];
    const price = Number((payment * this.#lot("ask", 0)) / quantity / CENT);
    const defect = await read.offerDefect(id);
    const unbacked = defect !== Defect.none && defect !== Defect.expired;
    return { id, maker: creator, side, price, amountOut, expiry: Number(expiry), unbacked };
  }

  async #quote(side: Side, now: number): Promise<void> {
    const random = this.#random;
    const away = side === "ask" ? 1 : -1;
    const facing = this.#levels(opposite(side), now)[0]?.price ?? this.#fair;
    const from = side === "ask" ? Math.max(this.#fair, facing) : Math.min(this.#fair, facing);
    const price = (Math.round(from / this.#tick) + away * random.between(1, 8)) * this.#tick;
    const maker = random.pick(this.#market.traders);
    this.#book.push(await this.post(maker, side, 5 * random.between(2, 24), price, this.#expiry(now)));
  }

  async #take(quote: Quote): Promise<void> {
    const lot = this.#lot(quote.side, quote.price);
    const part = ((quote.amountOut / lot) * BigInt(this.#random.between(25, 75))) / 100n;
    const amount = part > 4n && this.#random.next() < 0.45 ? part * lot : quote.amountOut;
    await this.#billboard.as(this.#counterparty(quote)).takeOffer(quote.id, amount);
    quote.amountOut -= amount;
    if (quote.amountOut === 0n) this.#remove(quote);
    else if (this.#market.replacesOffers) quote.id = ++this.#lastId;
  }

  async #cancel(quote: Quote): Promise<void> {
    await this.#billboard.as(quote.maker).cancelOffer(quote.id);
    this.#remove(quote);
  }

  async #update(quote: Quote, now: number): Promise<void> {
    const amountOut = BigInt(5 * this.#random.between(2, 24)) * this.#lot(quote.side, quote.price);
    const expiry = this.#expiry(now);
    await this.#billboard.as(quote.maker).updateOffer(quote.id, amountOut, BigInt(expiry));
    Object.assign(quote, { amountOut, expiry });
  }

  /** Half past the hour, so that it never falls on a block of the seeded history. */
  #expiry(now: number): number {
    return now + this.#random.between(3, 21) * DAY + 1800;
  }

  /** The amount of an offer's tokenOut that stands for one whole token. */
  #lot(side: Side, price: number): bigint {
    return side === "ask" ? 10n ** BigInt(this.#market.decimals) : BigInt(price) * CENT;
  }

  /** Live offers, the best first. */
  #levels(side: Side, now: number): Quote[] {
    return this.#book
      .filter((quote) => quote.side === side && quote.expiry >= now)
      .sort((a, b) => (side === "ask" ? a.price - b.price : b.price - a.price));
  }

  #middle(now: number): number {
    const [ask = this.#fair, bid = this.#fair] = SIDES.map((side) => this.#levels(side, now)[0]?.price);
    return (ask + bid) / 2;
  }

  #counterparty({ maker }: Quote): Address {
    return this.#random.pick(this.#market.traders.filter((trader) => trader !== maker));
  }

  #remove(quote: Quote): void {
    this.#book = this.#book.filter((other) => other !== quote);
  }
}

function opposite(side: Side): Side {
  return side === "ask" ? "bid" : "ask";
}
