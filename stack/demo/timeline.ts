import type { Chain } from "../chain/index.ts";

export const DAY = 86_400;
/** The market opens this many days ago, and the timeline starts the day after. */
export const OPENING_DAY = 30;

type Action = (timestamp: number) => Promise<unknown>;

export function wallClock(): number {
  return Math.floor(Date.now() / 1000);
}

/** The demo's past. Whatever is planned for one moment shares a block, since each block costs indexing time. */
export class Timeline {
  readonly now = wallClock();
  readonly #chain: Chain;
  readonly #planned = new Map<number, Action[]>();

  constructor(chain: Chain) {
    this.#chain = chain;
  }

  timestamp(daysAgo: number): number {
    return this.now - Math.round(daysAgo * DAY);
  }

  /** Whole days already have a block each, so they cost least. */
  at(daysAgo: number, action: Action): void {
    if (!(daysAgo >= 0 && daysAgo < OPENING_DAY)) {
      throw new Error(`The demo's timeline covers the last ${OPENING_DAY} days, not ${daysAgo} days ago`);
    }
    this.#planned.set(daysAgo, [...(this.#planned.get(daysAgo) ?? []), action]);
  }

  /** Mines a block straight away. */
  async block<Result>(daysAgo: number, build: () => Promise<Result>): Promise<Result> {
    // The chain's clock runs on from its last block, which must not lag by the time that seeding took.
    await this.#chain.setNextTime(daysAgo === 0 ? wallClock() : this.timestamp(daysAgo));
    return this.#chain.block(build);
  }

  async play(): Promise<void> {
    for (const [daysAgo, actions] of [...this.#planned].sort(([a], [b]) => b - a)) {
      await this.block(daysAgo, async () => {
        for (const action of actions) await action(this.timestamp(daysAgo));
      });
    }
  }
}
