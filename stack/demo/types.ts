import type { Address } from "viem";
import type { Chain, ClaimIssuer, Contract, Identity, Platform, Suite } from "../chain/index.ts";
import type { DemoInvestor, Person, SecurityName, Story } from "./people.ts";
import type { Timeline } from "./timeline.ts";

/** What seeding leaves behind, as plain JSON. All of it is made up. */
export interface Demo {
  /** As in cadastre.yaml. */
  sources: { kind: string; address: Address; startBlock: number }[];
  investors: DemoInvestor[];
  markets: DemoMarket[];
  /** Other contracts, by name: stablecoin, furnace and so on. */
  contracts: Record<string, Address>;
  /** The wallet at the centre of each story; for `recovered`, the lost one. */
  stories: Record<Story | "recoveredTo", Address>;
}

export interface DemoMarket {
  symbol: string;
  token: Address;
  decimals: number;
  billboard: Address;
  paymentToken: Address;
  /** The price that trading wanders around, in cents. */
  referencePrice: number;
  replacesOffers: boolean;
  traders: Address[];
}

/** What each step builds on. */
export interface DemoContext {
  chain: Chain;
  timeline: Timeline;
  demo: Demo;
  platform: Platform;
  issuer: ClaimIssuer;
  stablecoin: Contract<"Stablecoin">;
  securities: Record<SecurityName, Security>;
  /** Everyone who holds a security. */
  holders: Holder[];
  holder(story: Story): Holder;
  /** Has the subgraph index a contract that is being deployed in the open block. */
  addSource(kind: string, address: Address): Promise<void>;
}

export interface Security extends Suite {
  name: SecurityName;
  symbol: string;
  decimals: number;
  /** Whole tokens in base units. */
  units(amount: number): bigint;
}

export interface Holder extends Person {
  identity: Identity;
}

/** One family of contracts in the demo. */
export interface Step {
  /** Runs in the block that opens the market. It deploys, and puts what happens later on the timeline. */
  seed(context: DemoContext): Promise<void>;
  /** Live activity. This may run in another process than `seed`, so it has the JSON alone to go by. */
  traffic?(chain: Chain, demo: Demo): Routine;
}

export interface Routine {
  everySeconds: number;
  act(): Promise<unknown>;
}
