import type { Provider } from "../providers/provider.ts";
import type { Range } from "../rpc.ts";
import type { Filter } from "./filter.ts";

/** The part of a scan that one query asks for, or that is still to be cut into queries. */
export interface Piece extends Filter, Range {
  /** How often it has failed, and how often of those by silence. */
  attempts: number;
  timeouts: number;
}

export const widthOf = ({ from, to }: Range): number => to - from + 1;

export const abilityFor = ({ addresses }: Filter): "addressed logs" | "address-less logs" =>
  addresses ? "addressed logs" : "address-less logs";

const part = (piece: Piece, change: Partial<Piece>): Piece => ({ ...piece, ...change, attempts: 0 });

export function byBlocks(piece: Piece, width: number): Piece[] {
  if (widthOf(piece) <= width) return [piece];
  return [part(piece, { to: piece.from + width - 1 }), part(piece, { from: piece.from + width })];
}

export function byAddresses(piece: Piece, count: number): Piece[] {
  const { addresses = [] } = piece;
  if (addresses.length <= count) return [piece];
  return [addresses.slice(0, count), addresses.slice(count)].map((addresses) => part(piece, { addresses }));
}

/** Halves the first position that lists several topics. */
export function byTopics(piece: Piece): Piece[] {
  const index = piece.topics.findIndex((position) => position !== null && position.length > 1);
  const position = piece.topics[index];
  if (!position) return [piece];
  const half = Math.ceil(position.length / 2);
  return [position.slice(0, half), position.slice(half)].map((topics) =>
    part(piece, { topics: piece.topics.with(index, topics) }),
  );
}

/** The first is what to ask the provider for now, and the others are the rest. */
export function cut(piece: Piece, provider: Provider): Piece[] {
  const [first = piece, ...later] = byBlocks(piece, provider.logBlocks[abilityFor(piece)].next());
  return [...(first.addresses ? byAddresses(first, provider.logAddresses.next()) : [first]), ...later];
}
