// A DVD manager and Seaport trade any token, and are indexed only for the securities that other sources bring.
import type { Address } from "viem";

interface Started {
  kind: string;
  address: Address;
  startBlock: number;
  fromDeployment?: boolean;
}

const venueKinds = ["dvd-manager", "seaport"];
const securityKinds = ["token", "trex-factory", "trex-gateway", "billboard", "billboard-factory"];

const isVenue = ({ kind }: Started): boolean => venueKinds.includes(kind);
const bringsSecurities = ({ kind }: Started): boolean => securityKinds.includes(kind);

/** Before the first security is followed, a venue's logs would be read for nothing, and Seaport has years of them. */
export function venueStartBlock(source: Started, all: Started[]): number {
  const starts = all.filter(bringsSecurities).map(({ startBlock }) => startBlock);
  return isVenue(source) && starts.length > 0
    ? Math.max(source.startBlock, Math.min(...starts))
    : source.startBlock;
}

/** No offer is missed if each of the two is followed by the time that both exist. */
function seesAllOffers(venue: Started, security: Started): boolean {
  const start = Math.max(venue.startBlock, security.startBlock);
  return [venue, security].some(({ fromDeployment, startBlock }) => fromDeployment && startBlock === start);
}

/** Starts each venue no sooner than it must. Its `fromDeployment` then says whether any offer can be older. */
export function fitVenues<Source extends Started>(sources: Source[]): Source[] {
  const securities = sources.filter(bringsSecurities);
  return sources.map((source) => {
    if (!isVenue(source) || securities.length === 0) return source;
    const fromDeployment = securities.every((security) => seesAllOffers(source, security));
    return { ...source, startBlock: venueStartBlock(source, sources), fromDeployment };
  });
}

/** A warning for each venue whose market would stay empty. */
export function idleVenues(sources: Started[]): string[] {
  if (sources.some(bringsSecurities)) return [];
  return sources
    .filter(isVenue)
    .map(
      ({ kind, address }) =>
        `${kind} ${address} is indexed only for the securities of other sources, and there are none, so its market will be empty. Add your token or its factory.`,
    );
}
