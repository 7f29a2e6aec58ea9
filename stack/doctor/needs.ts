import type { Address } from "viem";
import { type Config, firstBlockOf, instantiate, readBuiltManifest, type Source } from "../deploy/index.ts";

/** What a sync will ask of a provider. */
export interface Needs {
  /** The first block that is still to be indexed. */
  from: number;
  /** Empty without a config. */
  addresses: Address[];
  addressless: boolean;
  /** Sources whose logs are nearly all about other things. */
  seaports: Pick<Source, "address" | "startBlock">[];
}

/** @param indexed the block that an index of this very config has reached */
export function needsOf(config: Config | undefined, indexed?: number): Needs {
  if (!config) return { from: 0, addresses: [], addressless: true, seaports: [] };
  return {
    from: Math.max(indexed ?? 0, firstBlockOf(config.sources)),
    addresses: config.sources.map(({ address }) => address),
    seaports: config.sources.filter(({ kind }) => kind === "seaport"),
    addressless: instantiate(readBuiltManifest(), config).dataSources.some(({ source }) => !source.address),
  };
}
