import type { Hex } from "viem";
import type { Reader } from "../../../auth/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { requireIndexed, withView } from "../../../graph-node/index.ts";
import { viewOfBlock } from "./compare.ts";

export interface ListedToken {
  id: Hex;
  symbol: string | null;
}

/** The block to compare, by default the indexed head, and these tokens at it: by default all, securities first. */
export function tokensToVerify(
  reader: Reader,
  addresses: Hex[],
  asked?: number,
): Promise<{ block: number; tokens: ListedToken[] }> {
  return withView(reader, async (view) => {
    const block = asked ?? view.head.number;
    requireIndexed(view, block);
    const all = await viewOfBlock(view, block)
      .db.selectFrom("token")
      .select(["id", "symbol"])
      .orderBy("is_security", "desc")
      .orderBy("first_block")
      .orderBy("id")
      .execute();
    const named = [...new Set(addresses)].map((address) => {
      const token = all.find(({ id }) => id === address);
      if (token) return token;
      throw new CodedError("NOT_FOUND", `${address} is not an indexed token at block ${block}.`);
    });
    return { block, tokens: named.length > 0 ? named : all };
  });
}
