import type { Failure } from "../providers/failure.ts";
import type { Provider } from "../providers/provider.ts";
import { abilityFor, byAddresses, byBlocks, byTopics, type Piece, widthOf } from "./pieces.ts";

// These only shorten the search for a limit. A refusal in any other words leads to the same one.
const namesSize = /\d\d|range|too (many|large|big|wide)|exceed|limit/i;
const namesAddressCount =
  /(many|max\w*|limit\w*|exceed\w*)\b[^.]{0,30}\baddresses|addresses\b[^.]{0,30}\b(limit|exceed)/i;
const needsAddress =
  /(specify|provide|include|requires?|without) an? (contract )?address|address(es)? (is |are )?required/i;

/** The width that a refusal seems to allow. */
function statedWidth(message: string, refused: number): number | undefined {
  const [, from, to] =
    /\[(0x[0-9a-f]+), ?(0x[0-9a-f]+)\]/i.exec(message) ?? /range (\d+)-(\d+)/.exec(message) ?? [];
  const numbers = /block|range/i.test(message) ? (message.match(/\b\d[\d,]*\b/g) ?? []) : [];
  const widths = from
    ? [Number(to) - Number(from) + 1]
    : numbers.map((text) => Number(text.replaceAll(",", "")));
  return widths.find((width) => width >= 1 && width < refused);
}

/** Whether no narrower query of this kind would fare better. */
export const isFinal = (piece: Piece, { kind, message }: Failure): boolean =>
  kind === "unsupported" ||
  ((kind === "no-state" || kind === "unknown-block") && widthOf(piece) === 1 && piece.attempts >= 4) ||
  (!piece.addresses && needsAddress.test(message));

export const isBusyBlock = (piece: Piece, { kind, message }: Failure): boolean =>
  kind === "refused" && widthOf(piece) === 1 && /too many logs|\bresults\b|response/i.test(message);

/** Learns what a failure says about the provider's limits. Returns what to ask instead, or nothing if it cannot be split. */
export function afterFailure(piece: Piece, failure: Failure, provider: Provider): Piece[] {
  const blocks = provider.logBlocks[abilityFor(piece)];
  const width = widthOf(piece);
  const count = piece.addresses?.length ?? 0;
  const isProbe = width > blocks.size;

  if (failure.kind === "outage" || failure.kind === "timeout") {
    // Some providers meet a large query with silence or a 502. One that is down teaches nothing.
    if (width === 1 || (!isProbe && piece.attempts < 3)) return [piece];
    if (isProbe || provider.failures < 3) blocks.refused(width);
    return byBlocks(piece, Math.ceil(width / 2));
  }
  if (failure.kind === "no-state" || failure.kind === "unknown-block") {
    // Most likely one node of several. If it lasts, it may be a limit after all.
    if (width === 1 || piece.attempts < 3) return [piece];
    blocks.refused(width);
    return byBlocks(piece, Math.min(blocks.size, Math.ceil(width / 8)));
  }
  if (failure.kind !== "refused") return [piece];

  if (count > 1 && (count > provider.logAddresses.size || namesAddressCount.test(failure.message))) {
    provider.logAddresses.refused(count);
    return byAddresses(piece, provider.logAddresses.size);
  }
  // An error that says nothing may be a passing one.
  if (!isProbe && !namesSize.test(failure.message) && piece.attempts < (width > 1 ? 2 : 3)) return [piece];
  if (width > 1) {
    blocks.refused(width, statedWidth(failure.message, width));
    return byBlocks(piece, Math.min(blocks.size, width - 1));
  }
  if (count > 1) {
    provider.logAddresses.refused(count);
    // So it was not for their width that the wider queries were refused.
    blocks.refusedAt = Number.POSITIVE_INFINITY;
    return byAddresses(piece, provider.logAddresses.size);
  }
  const halves = byTopics(piece);
  return halves.length > 1 ? halves : [];
}
