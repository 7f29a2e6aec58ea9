import { afterEach } from "vitest";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { Chain, deployMarket, type OfferTerms, postOffer, wallet } from "../../stack/chain/index.ts";
import { deployVenues } from "../market/venues.ts";
import { type Json, startTestStack } from "../support/index.ts";
import { type SubscribeOptions, type Subscription, subscribe } from "./subscribe.ts";

export const [alice, bob, carol] = [wallet("alice"), wallet("bob"), wallet("carol")];

/**
 * Two indexed markets with three traders: one billboard shrinks a partly taken offer, the other replaces it.
 * The first market's tokens also trade on a DVD manager and on Seaport.
 */
export async function startVenue() {
  const stack = await startTestStack();
  const chain = await Chain.connect(stack.rpcUrl);
  const market = await deployMarket(chain);
  const replacing = await deployMarket(chain, { partialTake: "replace", decimals: 2 });
  for (const name of ["alice", "bob", "carol"])
    for (const each of [market, replacing]) await each.addTrader(name);
  const others = await deployVenues(chain, market, [alice, bob, carol]);
  const sources = [
    ...[market, replacing].map(({ billboard }) => ({ kind: "billboard", address: billboard.address })),
    ...others.sources,
  ];
  await stack.index(sources);
  const organization = await newOrganization(stack.gateway);
  const post = async (terms: OfferTerms, maker = alice) =>
    (await postOffer(market.billboard, maker, terms)).id;
  return { stack, chain, market, replacing, others, sources, organization, post };
}

export type Venue = Awaited<ReturnType<typeof startVenue>>;

/** Returns a `subscribe` whose streams end with the test. */
export function subscribeUntilTestEnds(): typeof subscribe {
  const open: Subscription[] = [];
  afterEach(() => {
    for (const subscription of open.splice(0)) subscription.close();
  });
  return (...args) => {
    open.push(subscribe(...args));
    return open.at(-1) as Subscription;
  };
}

export const offerFeed = `subscription ($token: Address, $where: OfferFilter, $after: String, $confirmations: Int) {
  offerFeed(token: $token, where: $where, after: $after, confirmations: $confirmations) {
    cursor kind retracted matches blockNumber
    offer { offerId status amountOut token { symbol } }
    trade { quantity }
  }
}`;

/** An event in a line: `-` if retracted, its kind, then the offer that it leaves, in brackets unless it matches. */
export function brief({ retracted, kind, matches, offer }: Json): string {
  const state = `${offer.status} ${offer.amountOut}`;
  return `${retracted ? "-" : ""}${kind} ${matches ? state : `(${state})`}`;
}

/** Returns helpers that follow a venue's feeds from the present block on. */
export function followers(venue: () => Venue) {
  const open = subscribeUntilTestEnds();
  async function cursor(): Promise<string> {
    await venue().stack.synced();
    return (await venue().stack.query("{ feedCursor }")).feedCursor;
  }
  async function follow(
    variables: Json = {},
    options: SubscribeOptions & { url?: string; query?: string } = {},
  ) {
    const { url = venue().stack.gateway.graphqlUrl, query = offerFeed, ...rest } = options;
    const after = "after" in variables ? variables.after : await cursor();
    const subscription = open(url, query, { ...variables, after }, rest);
    return { ...subscription, briefs: async (count: number) => (await subscription.take(count)).map(brief) };
  }
  return { cursor, follow };
}
