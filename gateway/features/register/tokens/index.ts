import type { Feature } from "../../../api/feature.ts";

export { maxReads, readContract } from "./batched-reads.ts";
export { freezeEvents, pauseEvents, recoveries } from "./history.ts";
export { Holding, type HoldingNode, holdings, scanHolders } from "./holding.ts";
export { addTokenField, listsAllHolders, Token, type TokenNode, tokenOf, tokens } from "./token.ts";
export { Transfer, TransferKind, transfers } from "./transfer.ts";
export { byWholeTokens } from "./whole-tokens.ts";

export const feature: Feature = {
  indexes: [
    { table: "token", name: "id", columns: "id" },
    // With the account, a count of holders by KYC reads this index alone.
    { table: "holding", name: "by_stake", columns: "token, balance, id, account", where: "balance > 0" },
    { table: "holding", name: "by_account", columns: "account, token" },
    { table: "transfer", name: "by_token", columns: "token, id" },
    { table: "transfer", name: "by_sender", columns: '"from", id' },
    { table: "transfer", name: "by_recipient", columns: '"to", id' },
    { table: "transfer", name: "by_transaction", columns: "transaction_hash" },
  ],
};
