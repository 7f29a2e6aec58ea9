import type { Services } from "../core/services.ts";
import type { ChainIndex } from "../graph-node/index.ts";
import type { Route } from "./route.ts";

export type Stop = () => Promise<void> | void;

/** What a feature adds to the gateway besides its GraphQL types, which register themselves on import. */
export interface Feature {
  /** Indexes on the subgraph's tables, made at deploy. */
  indexes?: ChainIndex[];
  routes?: Route[];
  /** Runs before the gateway listens. A throw refuses the start. */
  start?(services: Services): Promise<Stop | undefined> | Stop | undefined;
}
