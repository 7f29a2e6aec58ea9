import type { ObjectRef } from "@pothos/core";
import type { Hex } from "viem";
import { builder, describedEnum, type SchemaTypes } from "../../../api/graphql/index.ts";
import { addressIn, type Columns, type Criterion, inRange, oneOf } from "../../../api/lists/index.ts";
import type { Seen, OfferSide as Side } from "../../../graph-node/index.ts";
import { accountFilter, accountIn } from "../../register/accounts/index.ts";
import { Token, tokenOf } from "../../register/tokens/index.ts";
import { addBillboardField } from "./billboard.ts";
import { priceMeaning } from "./price.ts";

/** What an offer and a trade have in common. */
export interface Deal {
  billboard: Hex;
  maker: Hex;
  side: Side;
  token: Hex;
  payment_token: Hex;
  price: string | null;
}

const OfferSide = describedEnum("OfferSide", "What the maker does with the security.", {
  ASK: "Sells it, so it is `tokenOut`.",
  BID: "Buys it, so it is `tokenIn`.",
});

export function addDealFields<Row extends Seen<Deal>>(
  node: ObjectRef<SchemaTypes, Row>,
  price: string,
): void {
  addBillboardField(node);
  builder.objectFields(node as unknown as ObjectRef<SchemaTypes, Seen<Deal>>, (t) => ({
    maker: t.field(accountIn("maker", "Who posted the offer.")),
    side: t.expose("side", { type: OfferSide, description: "The maker's side." }),
    token: t.field({
      type: Token,
      description: "The security.",
      resolve: (row) => tokenOf(row.view, row.token),
    }),
    paymentToken: t.field({
      type: Token,
      description: "The token that pays for the security.",
      resolve: (row) => tokenOf(row.view, row.payment_token),
    }),
    price: t.expose("price", {
      type: "Decimal",
      nullable: true,
      description: `${priceMeaning} ${price} Null if either token does not state its decimals.`,
    }),
  }));
}

export const dealFilters: Record<string, Criterion<Columns<Deal>>> = {
  token: addressIn((row) => row.token, "In any of these securities."),
  paymentToken: addressIn((row) => row.payment_token, "Paid in any of these tokens."),
  billboard: addressIn((row) => row.billboard, "On any of these venues."),
  side: oneOf(OfferSide, (row) => row.side, "The maker is on any of these sides."),
  maker: accountFilter.on((row) => row.maker, "The maker matches."),
  price: inRange("Decimal", (row) => row.price, "The price is within these bounds."),
};
