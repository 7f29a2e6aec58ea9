import type { Address } from "viem";
import { type Config, firstBlockOf, instantiate, readBuiltManifest } from "../deploy/index.ts";

/** What a sync will ask of a provider. */
export interface Needs {
  /** The first block that is still to be indexed. */
  from: number;
  /** Empty without a config. */
  addresses: Address[];
  addressless: boolean;
}

/** @param indexed the block that an index of this very config has reached */
export function needsOf(config: Config | undefined, indexed?: number): Needs {
  if (!config) return { from: 0, addresses: [], addressless: true };
  return {
    from: Math.max(indexed ?? 0, firstBlockOf(config.sources)),
    addresses: config.sources.map(({ address }) => address),
    addressless: instantiate(readBuiltManifest(), config).dataSources.some(({ source }) => !source.address),
  };
}
