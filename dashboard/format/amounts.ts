// Amounts arrive as decimal strings and are handled as strings or bigints, never as floats.

/** Of `Decimal` values: prices and shares. */
export const decimalPlaces = 18;

/** Base units as a plain decimal, with no trailing zeros. */
export function toDecimal(units: string | bigint, decimals: number): string {
  const text = String(units);
  const sign = text.startsWith("-") ? "-" : "";
  const digits = text.slice(sign.length).padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${sign}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

/** A plain decimal as base units. Null for other text, and for more places than there are decimals. */
export function toUnits(decimal: string, decimals: number): bigint | null {
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d+))?$/.exec(decimal) ?? [];
  if (whole === undefined || /[1-9]/.test(fraction.slice(decimals))) return null;
  return BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, "0"));
}

/** A `Decimal` of the API as an integer, to compare or subtract. */
export function scaled(decimal: string): bigint {
  return toUnits(decimal, decimalPlaces) ?? 0n;
}

export interface Figure {
  text: string;
  /** Digits were left off. They are cut and never rounded, so a holding is never overstated. */
  cut: boolean;
}

/** Groups the thousands, and shows so many places, or else all of them. */
export function formatDecimal(decimal: string, places?: number): Figure {
  const [whole = "", fraction = ""] = decimal.split(".");
  const shown = places === undefined ? fraction : fraction.slice(0, places).padEnd(places, "0");
  return {
    text: whole.replace(/\B(?=(\d{3})+$)/g, ",") + (shown && `.${shown}`),
    cut: /[1-9]/.test(fraction.slice(shown.length)),
  };
}

export function formatCount(count: number, noun?: string): string {
  const { text } = formatDecimal(String(count));
  return noun ? `${text} ${noun}${count === 1 ? "" : "s"}` : text;
}

/** A share from 0 to 1, to the nearest hundredth of a percent. Only none reads 0%, and only all 100%. */
export function formatShare(share: string | null): string {
  if (share === null) return "–";
  const [exact, all] = [scaled(share), scaled("1")];
  const basisPoints = (exact * 10_000n + all / 2n) / all;
  if (basisPoints === 0n && exact > 0n) return "<0.01%";
  if (basisPoints === 10_000n && exact < all) return ">99.99%";
  return `${formatDecimal(toDecimal(basisPoints, 2), 2).text}%`;
}

/** How many places a column of prices needs: two, or up to five significant digits for small ones. */
export function placesFor(prices: string[]): number {
  return prices.reduce((most, price) => {
    const significant = price.replace(".", "").replace(/^0+/, "").length;
    const places = price.split(".")[1]?.length ?? 0;
    return Math.max(most, places - Math.max(0, significant - 5));
  }, 2);
}
