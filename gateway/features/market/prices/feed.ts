import { type RawBuilder, sql } from "kysely";
import { type Hex, keccak256, stringToHex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { addressIn, bytesIn, flag, List } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import type { PriceFeedRow, Seen, View } from "../../../graph-node/index.ts";
import { Token, tokens } from "../../register/tokens/index.ts";
import { hasEveryRound, PriceRound, rounds } from "./round.ts";

/** A feed under one listing, or under none. */
export type FeedRow = Pick<
  PriceFeedRow,
  "decimals" | "description" | "version" | "aggregator" | "latest_round"
> & {
  id: Hex;
  address: Hex;
  first_block: number;
  updated_at: string | null;
  directory: Hex | null;
  subject: Hex | null;
  topic_id: Hex | null;
  topic_name: string | null;
  registered_at: string | null;
  removed_at: string | null;
};

export const feedRows: RawBuilder<FeedRow> = sql`(
  select coalesce(l.id, f.id) as id, f.id as address, f.decimals, f.description, f.version, f.aggregator,
    f.first_block, f.latest_round, r.updated_at,
    l.directory, l.subject, l.topic_id, l.topic_name, l.registered_at, l.removed_at
  from price_feed f left join price_listing l on l.feed = f.id left join price_round r on r.id = f.latest_round)`;

export function topicIdOf(name: string): Hex {
  return keccak256(stringToHex(name));
}

const defaultMaxAge = 86_400;

export const maxAgeArgs = builder.args((t) => ({
  maxAgeSeconds: t.int({ defaultValue: defaultMaxAge, description: "An answer older than this is stale." }),
}));

/** The earliest time of an answer that is still fresh. */
function freshSince(view: View, maxAge: number): number {
  if (maxAge < 0) throw new CodedError("BAD_USER_INPUT", "An age in seconds cannot be negative.");
  return view.now - maxAge;
}

export function isStale(feed: Seen<FeedRow>, maxAge?: number | null): boolean {
  const since = freshSince(feed.view, maxAge ?? defaultMaxAge);
  return feed.updated_at === null || Number(feed.updated_at) < since;
}

export const PriceFeed = builder.objectRef<Seen<FeedRow>>("PriceFeed").implement({
  description: "A price feed, with the subject and topic that a directory lists it for, if one does.",
  fields: (t) => {
    const address = { type: "Address", nullable: true } as const;
    const time = { type: "DateTime", nullable: true } as const;
    const unsaid = { nullable: true, description: "Null when the contract does not say." } as const;
    return {
      address: t.expose("address", { type: "Address", description: "The feed's contract." }),
      description: t.exposeString("description", unsaid),
      decimals: t.exposeInt("decimals", unsaid),
      version: t.expose("version", { type: "BigInt", ...unsaid }),
      aggregator: t.expose("aggregator", { ...address, description: "For a proxy, the contract behind it." }),
      directory: t.expose("directory", { ...address, description: "Null for a feed that none lists." }),
      subject: t.expose("subject", { ...address, description: "What it prices. Null for a global feed." }),
      token: t.field({
        type: Token,
        nullable: true,
        description: "The subject, if that is an indexed token.",
        resolve: (row) => row.subject && tokens.load(row.view, row.subject),
      }),
      topicName: t.exposeString("topic_name", { nullable: true, description: 'Such as "PRICE/USD".' }),
      topicId: t.expose("topic_id", { type: "Bytes", nullable: true, description: "The hash of that name." }),
      active: t.boolean({
        description: "False once its directory has removed or replaced it.",
        resolve: (row) => row.removed_at === null,
      }),
      registeredAt: t.expose("registered_at", { ...time, description: "When the directory listed it." }),
      removedAt: t.expose("removed_at", { ...time, description: "When that ended." }),
      latest: t.field({
        type: PriceRound,
        nullable: true,
        description:
          "Its latest round. Null before its first. A change that is not logged shows within 50 blocks.",
        resolve: (row) => row.latest_round && rounds.load(row.view, row.latest_round),
      }),
      ageSeconds: t.int({
        nullable: true,
        description: "How old the latest round is.",
        resolve: ({ view, updated_at }) => updated_at && Math.max(0, view.now - Number(updated_at)),
      }),
      stale: t.boolean({
        description: "Whether the latest round is too old, or there is none.",
        args: maxAgeArgs,
        resolve: (row, { maxAgeSeconds }) => isStale(row, maxAgeSeconds),
      }),
      historyComplete: t.boolean({
        description:
          "Whether `rounds` runs from the first to the latest without a gap. Rounds before the index, and unlogged ones between two reads, are missing.",
        resolve: async (row) => (await hasEveryRound(row.view, row.address)) ?? true,
      }),
    };
  },
});

const feeds = new List<FeedRow>({
  node: PriceFeed,
  select: () => feedRows,
  orders: {
    REGISTERED_AT: { by: "the time of listing", value: (row) => sql`coalesce(${row.registered_at}, 0)` },
    UPDATED_AT: { by: "the time of the latest round", value: (row) => sql`coalesce(${row.updated_at}, 0)` },
    ADDRESS: { by: "address", value: (row) => row.address },
    SUBJECT: { by: "subject", value: (row) => sql`coalesce(${row.subject}, '')` },
    TOPIC_ID: { by: "topic id", value: (row) => sql`coalesce(${row.topic_id}, '')` },
  },
  isNode: true,
  defaultOrder: "REGISTERED_AT_DESC",
  filters: {
    address: addressIn((row) => row.address, "Any of these feeds."),
    directory: addressIn((row) => row.directory, "Listed in any of these directories."),
    subject: addressIn((row) => row.subject, "Listed for any of these subjects."),
    topicId: bytesIn((row) => row.topic_id, "Listed for any of these topics."),
    topicName: {
      type: ["String"],
      description: "Listed for any of these topics, by name.",
      where: (row, names: string[]) => anyBytes(row.topic_id, names.map(topicIdOf)),
    },
    active: flag((row) => sql`${row.removed_at} is null`, "Is active, or has been removed or replaced."),
    staleAfterSeconds: {
      type: "Int",
      description: "Its latest round is older than this, or it has none.",
      where: (row, maxAge: number, view) =>
        sql<boolean>`coalesce(${row.updated_at} < ${freshSince(view, maxAge)}::numeric, true)`,
    },
  },
});

feeds.addToQuery("priceFeeds", {
  description:
    "Every listing of a feed, active or removed, and every configured feed that no directory lists.",
});

feeds.addTo(Token, "priceFeeds", {
  description: "The feeds that are, or were, listed for this token.",
  parentKey: (token) => token.id,
  link: "subject",
});

rounds.addTo(PriceFeed, "rounds", {
  description: "Its rounds, newest first, including those that the contract has forgotten.",
  parentKey: (feed) => feed.address,
  link: "feed",
});
