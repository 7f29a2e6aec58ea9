/** What the indexed register holds. */
export interface Size {
  holders: number;
  /** Each has one claim. With fewer of them than holders, wallets share an identity. */
  identities: number;
  /** One mint for each holder included, and a year's daily mints not. */
  transfers: number;
  offers: number;
  /** Whether the rows are then multiplied by ten in SQL. */
  timesTenInSql: boolean;
}

/** How much one run measures. */
export interface Plan {
  register: Size;
  /** The chain of the transfer sync, and how often each side indexes it. The order swaps in each round. */
  sync: { wallets: number; transfers: number; rounds: number };
  /** The fund on a long chain, the provider's distance, and how often each indexer syncs it. */
  fund: { investors: number; transfers: number; blocks: number; latencyMs: number; rounds: number };
  /** Timed requests for each question, on each side. */
  samples: number;
  /** Requests that each side answers before the holders page is timed. */
  warmUps: number;
  feed: { blocks: number; subscribers: number };
  /** Blocks that are timed from the chain to a subscriber, on each side. */
  headBlocks: number;
  loadSeconds: number;
  importRows: number;
}

const fund = { investors: 200, transfers: 1000, blocks: 1_800_000, latencyMs: 50 };

export const plans = {
  full: {
    register: { holders: 10_000, identities: 10_000, transfers: 100_000, offers: 5000, timesTenInSql: false },
    sync: { wallets: 10_000, transfers: 100_000, rounds: 2 },
    fund: { ...fund, rounds: 3 },
    samples: 200,
    warmUps: 4000,
    feed: { blocks: 100, subscribers: 2000 },
    headBlocks: 60,
    loadSeconds: 5,
    importRows: 100_000,
  },
  quick: {
    register: { holders: 1000, identities: 1000, transfers: 10_000, offers: 500, timesTenInSql: true },
    sync: { wallets: 1000, transfers: 10_000, rounds: 2 },
    fund: { ...fund, rounds: 1 },
    samples: 100,
    warmUps: 2000,
    feed: { blocks: 10, subscribers: 2000 },
    headBlocks: 20,
    loadSeconds: 3,
    importRows: 10_000,
  },
  /** For work on the benchmarks themselves. Its figures mean nothing. */
  tiny: {
    register: { holders: 250, identities: 100, transfers: 500, offers: 20, timesTenInSql: true },
    sync: { wallets: 100, transfers: 1000, rounds: 1 },
    fund: { investors: 5, transfers: 20, blocks: 5000, latencyMs: 5, rounds: 1 },
    samples: 5,
    warmUps: 4,
    feed: { blocks: 3, subscribers: 20 },
    headBlocks: 3,
    loadSeconds: 1,
    importRows: 100,
  },
} satisfies Record<string, Plan>;
