import { sql } from "kysely";
import type { Hex } from "viem";
import type { Order } from "../../../api/lists/index.ts";

/** For lists that mix tokens. A product with a power of ten is exact, where a quotient would be rounded. */
export const byWholeTokens: Order<{ token: Hex; balance: string }> = {
  by: "balance in whole tokens, where a token that states no decimals has none",
  value: (row) => sql`(${row.balance} * coalesce(
    (select ('1e-' || unit.decimals)::numeric from token unit where unit.id = ${row.token}), 1))`,
};
