import { symbolOf } from "../../format/text.ts";
import type { TokenRefFragment } from "../../generated/operations.ts";

/** A security, and the token that its prices are in. */
export interface Pair {
  token: TokenRefFragment;
  paymentToken: TokenRefFragment;
}

export function marketPath({ token, paymentToken }: Record<keyof Pair, { address: string }>): string {
  return `/markets/${token.address}/${paymentToken.address}`;
}

export function marketName({ token, paymentToken }: Pair): string {
  // Directional isolates, so that two right-to-left symbols do not change places.
  return `\u2068${symbolOf(token)}\u2069 / \u2068${symbolOf(paymentToken)}\u2069`;
}
