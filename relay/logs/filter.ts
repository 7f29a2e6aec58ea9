import { type Hex, invalidParams, isHash, type Log } from "../rpc.ts";

/** In lower case. An absent list of addresses, or a null position, matches anything. */
export interface Filter {
  addresses?: Hex[];
  topics: (Hex[] | null)[];
}

/** One event of one contract, or of any: `ADDRESS:TOPIC` or `*:TOPIC`. The cache knows where it has each. */
export type Stream = `${Hex | "*"}:${Hex}`;

const maxAddresses = 10_000;
const maxTopics = 1000;
const maxStreams = 100_000;

function listOf(
  value: unknown,
  isValid: (item: unknown) => boolean,
  max: number,
  what: string,
): Hex[] | null {
  const items = Array.isArray(value) ? value : [value ?? null];
  if (items.length === 0 || items.includes(null)) return null;
  if (items.length > max) throw invalidParams(`A filter may have at most ${max} ${what}.`);
  if (!items.every(isValid)) throw invalidParams(`The filter's ${what} are malformed.`);
  return [...new Set(items.map((item: Hex) => item.toLowerCase() as Hex))];
}

const isAddress = (value: unknown): boolean => typeof value === "string" && /^0x[0-9a-f]{40}$/i.test(value);

export function parseFilter({ address, topics }: { address?: unknown; topics?: unknown }): Filter {
  const given = topics ?? [];
  if (!Array.isArray(given) || given.length > 4) throw invalidParams("A filter has up to 4 topic positions.");
  const positions = given.map((position) => listOf(position, isHash, maxTopics, "topics"));
  while (positions.at(-1) === null) positions.pop();
  return { addresses: listOf(address, isAddress, maxAddresses, "addresses") ?? undefined, topics: positions };
}

export function matcher({ addresses, topics }: Filter): (log: Log) => boolean {
  const emitters = addresses && new Set<string>(addresses);
  return (log) =>
    (emitters?.has(log.address.toLowerCase()) ?? true) &&
    topics.every((position, index) => position?.includes(log.topics[index]?.toLowerCase() as Hex) ?? true);
}

/** Undefined for a filter that is not a plain list of events. To merge that one would widen it. */
export function streamsOf({ addresses, topics }: Filter): Stream[] | undefined {
  const [events] = topics;
  if (!events || topics.length > 1 || events.length * (addresses?.length ?? 1) > maxStreams) return undefined;
  return (addresses ?? (["*"] as const)).flatMap((address) =>
    events.map((event): Stream => `${address}:${event}`),
  );
}

export function belongsTo(streams: Set<Stream>, log: Log): boolean {
  const event = log.topics[0]?.toLowerCase() as Hex;
  return streams.has(`*:${event}`) || streams.has(`${log.address.toLowerCase() as Hex}:${event}`);
}

/**
 * As few filters as are safe. All contracts share one, which asks each for the events of all; only those in
 * `apart` get their own. Events of any contract share another, so that no filter loses its addresses.
 */
export function merge(streams: Iterable<Stream>, apart: Set<string>): Filter[] {
  const groups = new Map<string, { addresses: Set<Hex>; events: Set<Hex> }>();
  for (const stream of streams) {
    const [address, event] = stream.split(":") as [Hex | "*", Hex];
    const key = address === "*" || apart.has(address) ? address : "";
    const group = groups.get(key) ?? { addresses: new Set(), events: new Set() };
    groups.set(key, group);
    if (address !== "*") group.addresses.add(address);
    group.events.add(event);
  }
  return [...groups].map(([key, { addresses, events }]) => ({
    addresses: key === "*" ? undefined : [...addresses],
    topics: [[...events]],
  }));
}
