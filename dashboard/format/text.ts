const invisible = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu;

/**
 * Makes text from a contract safe to read. React keeps it from being markup. This keeps it from reordering
 * the text around it, from passing for another name through invisible characters, and from filling the page.
 */
export function tame(text: string, maxLength = 60): string {
  const characters = [
    ...text
      .slice(0, 4 * maxLength)
      .replace(invisible, "\ufffd")
      .replace(/(\p{M}{2})\p{M}+/gu, "$1"),
  ];
  const long = characters.length > maxLength || text.length > 4 * maxLength;
  return long ? `${characters.slice(0, maxLength - 1).join("")}…` : characters.join("");
}

/** The address of a link to an untrusted URI, or null unless it is plain HTTPS. */
export function safeUrl(uri: string): string | null {
  if (!/^https:\/\/[!-~]{1,2000}$/i.test(uri) || !URL.canParse(uri)) return null;
  const url = new URL(uri);
  // https://bank.example@elsewhere.example/ goes elsewhere.
  return url.username || url.password ? null : url.href;
}

export function isAddress(text: string): boolean {
  return /^0x[0-9a-fA-F]{40}$/.test(text);
}

export const addressHint = "An address is 0x and 40 hexadecimal digits.";

export function shortHex(hex: string): string {
  return `${hex.slice(0, 8)}…${hex.slice(-6)}`;
}

export function symbolOf(token: { address: string; symbol: string | null }): string {
  return token.symbol?.trim() ? tame(token.symbol, 14) : shortHex(token.address);
}

export function nameOf(token: { name: string | null }): string {
  return token.name?.trim() ? tame(token.name) : "Unnamed token";
}

/** An enum's value as words: PARTIALLY_FILLED is "Partially filled". */
export function wordsOf(value: string): string {
  return value.charAt(0) + value.slice(1).toLowerCase().replaceAll("_", " ");
}
