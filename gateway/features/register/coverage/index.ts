import type { ObjectRef } from "@pothos/core";
import { concat, type Hex, stringToHex } from "viem";
import type { Feature } from "../../../api/feature.ts";
import { builder, describedEnum, type SchemaTypes } from "../../../api/graphql/index.ts";
import { addressIn, flag, List, oneOf } from "../../../api/lists/index.ts";
import type { CoverageFamily, CoverageRow, Seen, View } from "../../../graph-node/index.ts";

export { anyUnreadLog, hasUnreadLogs } from "./unread-logs.ts";

const Family = describedEnum<CoverageFamily>("CoverageFamily", "A group of logs that is indexed together.", {
  COLLECTION: "ERC-721 or ERC-1155 tokens.",
  DIAMOND: "A diamond's upgrades, settings and metadata.",
  ROLES: "Roles and their grants.",
  ISSUERS: "An issuer registry that is configured by itself.",
  PRICE_DIRECTORY: "A directory of price feeds.",
  SMART_WALLET: "A multisig's signers.",
  DISTRIBUTOR: "Dividends.",
  GOVERNOR: "Proposals and votes.",
});

const Coverage = builder.objectRef<Seen<CoverageRow>>("Coverage").implement({
  description: "How much of one family's logs on one contract is indexed.",
  fields: (t) => ({
    contract: t.expose("contract", { type: "Address", description: "The contract." }),
    family: t.expose("family", { type: Family, description: "The family. A diamond can have several." }),
    firstBlock: t.exposeInt("first_block", { description: "The block from which it is indexed." }),
    historyComplete: t.exposeBoolean("history_complete", {
      description: "Whether its logs are indexed from its deployment on. If not, lists may lack older rows.",
    }),
  }),
});

const coverage = new List<CoverageRow>({
  node: Coverage,
  select: (view) => view.db.selectFrom("coverage").selectAll(),
  orders: { FIRST_BLOCK: { by: "the block from which it is indexed", value: (row) => row.first_block } },
  isNode: true,
  defaultOrder: "FIRST_BLOCK_ASC",
  filters: {
    contract: addressIn((row) => row.contract, "Of any of these contracts."),
    family: oneOf(Family, (row) => row.family, "Of any of these families."),
    historyComplete: flag((row) => row.history_complete, "Is, or is not, indexed from its deployment."),
  },
});

coverage.addToQuery("coverage", {
  description:
    "How far back each configured collection, diamond, access control, issuer registry, price directory, smart wallet, distributor and governor is indexed. Ask before reading an empty list as none.",
});

export async function isHistoryComplete(view: View, family: CoverageFamily, contract: Hex): Promise<boolean> {
  return (await coverage.require(view, concat([contract, stringToHex(family)]))).history_complete;
}

/** Adds `historyComplete` to a type whose rows come from a covered contract. `otherwise` says what is then missing. */
export function addHistoryField<Row extends { view: View }>(
  node: ObjectRef<SchemaTypes, Row>,
  family: CoverageFamily,
  contractOf: (row: Row) => Hex,
  otherwise: string,
): void {
  builder.objectField(node as unknown as ObjectRef<SchemaTypes, { view: View }>, "historyComplete", (t) =>
    t.boolean({
      description: `Whether the contract's logs are indexed from its deployment on. If not, ${otherwise}.`,
      resolve: (row) => isHistoryComplete(row.view, family, contractOf(row as Row)),
    }),
  );
}

export const feature: Feature = {
  indexes: [{ table: "unread_log", name: "by_contract", columns: "contract" }],
};
