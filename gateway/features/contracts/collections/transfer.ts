import { builder } from "../../../api/graphql/index.ts";
import { addLogFields, List, logFilters, logOrders, oneOf } from "../../../api/lists/index.ts";
import type { CollectibleTransferRow, Seen } from "../../../graph-node/index.ts";
import { accountFilter, accountIn, optionalAccountIn } from "../../register/accounts/index.ts";
import { TransferKind } from "../../register/tokens/index.ts";
import { addCollectibleField, Collectible } from "./collectible.ts";
import { Collection } from "./collection.ts";

const CollectibleTransfer = builder.objectRef<Seen<CollectibleTransferRow>>("CollectibleTransfer").implement({
  description: "A movement of one token id. A batch gives one for each of its entries, in order.",
  fields: (t) => ({
    kind: t.expose("kind", { type: TransferKind, description: "Mint, burn or transfer." }),
    from: t.field(accountIn("from", "The sender. The zero address for a mint.")),
    to: t.field(accountIn("to", "The recipient. The zero address for a burn.")),
    operator: t.field(
      optionalAccountIn("operator", "Who moved it. Null for ERC-721, which does not log that."),
    ),
    amount: t.expose("amount", { type: "BigInt", description: "The amount moved. One for ERC-721." }),
  }),
});
addCollectibleField(CollectibleTransfer);
addLogFields(CollectibleTransfer);

export const collectibleTransfers = new List<CollectibleTransferRow>({
  node: CollectibleTransfer,
  select: (view) => view.db.selectFrom("collectible_transfer").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    kind: oneOf(TransferKind, (row) => row.kind, "Of any of these kinds."),
    from: accountFilter.on((row) => row.from, "The sender matches."),
    to: accountFilter.on((row) => row.to, "The recipient matches."),
    ...logFilters,
  },
});

collectibleTransfers.addTo(Collection, "transfers", {
  description: "Its transfers, mints and burns, newest first.",
  parentKey: (collection) => collection.id,
  link: "collection",
});

collectibleTransfers.addTo(Collectible, "transfers", {
  description: "Its transfers, mints and burns, newest first.",
  parentKey: (token) => token.id,
  link: "collectible",
});
