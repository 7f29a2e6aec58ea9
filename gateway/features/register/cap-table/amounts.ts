import { formatUnits } from "viem";

const shareDigits = 18;

/** A part of a whole as a fraction, cut (never rounded up) at 18 places. Null when there is no whole. */
export function shareOf(part: string | bigint, whole: string | bigint | null): string | null {
  if (whole === null || BigInt(whole) === 0n) return null;
  return formatUnits((BigInt(part) * 10n ** BigInt(shareDigits)) / BigInt(whole), shareDigits);
}

export const shareDescription = `A fraction of the total supply, from 0 to 1, cut at ${shareDigits} places.`;
