import type { TokenSummaryQuery } from "../../generated/operations.ts";

export type Token = NonNullable<TokenSummaryQuery["token"]>;
