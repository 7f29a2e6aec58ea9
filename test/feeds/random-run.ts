import fc from "fast-check";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { postOffer, RevertError } from "../../stack/chain/index.ts";
import type { TestGateway } from "../support/index.ts";
import { ReplayedBook } from "./book.ts";
import { alice, bob, carol, type Venue } from "./venue.ts";
import { venueActs } from "./venue-acts.ts";

const traders = [alice, bob, carol];

const filters = [
  undefined,
  { status: ["OPEN"] },
  { status: ["OPEN"], public: true },
  { status: ["OPEN"], side: "ASK", quantity: { gte: "20" } },
  { status: ["OPEN"], maker: { kyc: { status: ["APPROVED"] } } },
  { status: ["OPEN"], quantity: { lt: "30" }, maker: { kycNot: { accredited: true } } },
];

/**
 * Trades, edits KYC, moves the clock and reorganises the chain at random, while books are opened, dropped and
 * resumed on any of the gateways. Returns the books, all connected, once the chain is still and confirmed.
 */
export async function randomRun(
  venue: Venue,
  gateways: TestGateway[],
  seed: number,
  rounds: number,
): Promise<ReplayedBook[]> {
  const { chain, stack } = venue;
  const organization = await newOrganization(gateways[0]);
  const numbers = fc.sample(fc.noBias(fc.nat(2 ** 30)), { seed, numRuns: 400 * rounds });
  const below = (limit: number) => (numbers.pop() as number) % limit;
  const pick = <T>(items: readonly T[]) => items[below(items.length)] as T;
  const firstBlock = await stack.synced();

  async function trade(): Promise<void> {
    const market = pick([venue.market, venue.replacing]);
    const count = await market.billboard.read.offerCount();
    const expiry = BigInt((await chain.head()).timestamp + pick([2, 4, 90, 1e6, 1e6]));
    const quantity = BigInt(1 + below(50));
    const id = count - BigInt(below(4));
    if (id < 1n || below(5) < 2) {
      const terms = pick([market.ask, market.ask, market.bid])(
        quantity,
        quantity * BigInt(1 + below(3)),
        expiry,
      );
      return void (await postOffer(market.billboard, pick(traders), terms));
    }
    const { creator, amountOut } = await market.billboard.read.getOfferDetails(id);
    const maker = market.billboard.as(creator);
    const taker = market.billboard.as(pick(traders.filter((trader) => trader !== creator.toLowerCase())));
    await pick([
      () => taker.takeOffer(id, amountOut / 2n),
      () => taker.takeOffer(id, amountOut / 3n),
      () => taker.takeOffer(id, amountOut),
      () => maker.updateOffer(id, quantity, expiry),
      () => maker.cancelOffer(id),
      () => taker.pruneOffer(id),
    ])();
  }

  const tradeElsewhere = venueActs(venue.others, traders, { below, pick });

  let turn = 0;
  const books: ReplayedBook[] = [];
  async function openBook(index: number): Promise<void> {
    books.push(
      await ReplayedBook.open({
        origin: () => gateways[turn++ % gateways.length].url,
        key: organization.key.secret,
        transport: index % 2 ? "ws" : "sse",
        where: filters[index % filters.length],
        confirmations: Math.floor(index / filters.length) % 2 ? 4 : 0,
      }),
    );
  }
  while (books.length < 2 * filters.length) await openBook(books.length);

  for (let round = 0; round < rounds; round++) {
    for (let trades = 4 + below(10); trades > 0; trades--) {
      await pick([trade, tradeElsewhere])().catch((error) => {
        if (!(error instanceof RevertError)) throw error;
      });
    }
    if (below(5) === 0) await chain.travel(100);
    if (below(4) > 0) await stack.synced();
    await openBook(books.length);
    const status = pick(["APPROVED", "APPROVED", "REJECTED"]);
    await organization.upsert({ wallets: [pick(traders)], status, accredited: below(2) === 0 });
    for (const book of [pick(books), pick(books), pick(books)]) {
      if (below(2) === 0) await book.disconnect();
      else book.connect();
    }
    const depth = Math.min(pick([0, 0, 1, 3, 6, 20]), (await chain.head()).number - firstBlock);
    if (depth > 0) await chain.reorg(depth);
  }
  await chain.mine(4);
  await stack.synced();
  for (const book of books) book.connect();
  return books;
}
