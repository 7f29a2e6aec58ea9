import { sql } from "kysely";
import { numberToHex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import {
  addressIn,
  bytesIn,
  columnsOf,
  flag,
  inRange,
  inTimeRange,
  List,
  oneOf,
} from "../../../api/lists/index.ts";
import { type OfferRow, type Seen, viaAddressIndex } from "../../../graph-node/index.ts";
import { Account, optionalAccountIn } from "../../register/accounts/index.ts";
import { Token, tokenOf } from "../../register/tokens/index.ts";
import { Billboard, billboardOf } from "./billboard.ts";
import { addDealFields, dealFilters } from "./deal.ts";
import { isPublic, type OfferState, offerPrice, remainingLegs, stateColumns, statusNow } from "./state.ts";

export type OfferNode = Seen<OfferState>;

const OfferStatus = describedEnum("OfferStatus", "Where an offer stands.", {
  OPEN: "It is listed and has not expired. It may be partly filled.",
  FILLED: "All of it was taken, or a part was and the rest moved to `replacedBy`.",
  CANCELLED: "It was withdrawn: by its maker, or by another whom its venue allows to.",
  PRUNED: "Someone removed it because it could no longer be honoured.",
  EXPIRED: "The clock has passed its expiry. Nothing on the chain marks that.",
});

export const Offer = builder.objectRef<OfferNode>("Offer");

Offer.implement({
  description: "An offer to give `amountOut` of one token for `amountIn` of another. Nothing is in escrow.",
  fields: (t) => ({
    id: t.exposeID("id", {
      description:
        "Unique on this chain: the venue's address, then `offerId`. A Seaport order can have several that are not `listed`, and the later ones end in their trade's id.",
    }),
    offerId: t.expose("offer_id", {
      type: "BigInt",
      description:
        "The id that the venue knows it by. Where that is a `hash`, the same 32 bytes as a number.",
    }),
    hash: t.field({
      type: "Bytes",
      nullable: true,
      description: "A DVD transfer's id, or a Seaport order's hash. Null on a billboard.",
      resolve: async (row) =>
        (await billboardOf(row.view, row.billboard)).kind === "BILLBOARD"
          ? null
          : numberToHex(BigInt(row.offer_id), { size: 32 }),
    }),
    taker: t.field(optionalAccountIn("taker", "The only account that can take it. Null if it names none.")),
    listed: t.boolean({
      description:
        "False where it stands for one fill of a Seaport order that was no offer before, such as a signed one. It then has that fill's amounts, and expires at its time.",
      resolve: (row) => row.listed !== false,
    }),
    status: t.expose("status", { type: OfferStatus, description: "Where it stands." }),
    tokenOut: t.field({
      type: Token,
      description: "What the maker gives.",
      resolve: (row) => tokenOf(row.view, row.side === "ASK" ? row.token : row.payment_token),
    }),
    amountOut: t.expose("amount_out", {
      type: "BigInt",
      description:
        "What remains to give: zero once filled, the untaken part once cancelled, pruned or expired.",
    }),
    tokenIn: t.field({
      type: Token,
      description: "What the maker receives.",
      resolve: (row) => tokenOf(row.view, row.side === "ASK" ? row.payment_token : row.token),
    }),
    amountIn: t.expose("amount_in", { type: "BigInt", description: "What remains to receive." }),
    quantity: t.field({
      type: "BigInt",
      description: "The remaining amount of the security, whichever side it is on.",
      resolve: (row) => (row.side === "ASK" ? row.amount_out : row.amount_in),
    }),
    payment: t.field({
      type: "BigInt",
      description: "The remaining amount of the payment token, before fees.",
      resolve: (row) => (row.side === "ASK" ? row.amount_in : row.amount_out),
    }),
    initialAmountOut: t.expose("initial_amount_out", {
      type: "BigInt",
      description: "`amountOut` at creation. A replacement keeps that of the offer it descends from.",
    }),
    initialAmountIn: t.expose("initial_amount_in", {
      type: "BigInt",
      description: "`amountIn` at creation.",
    }),
    startsAt: t.expose("starts_at", {
      type: "DateTime",
      nullable: true,
      description:
        "The first second in which it can be taken, if that is after its creation. Until then it is OPEN, but in no order book.",
    }),
    expiresAt: t.expose("expiry", {
      type: "DateTime",
      description: "The last second in which it can be taken. The end of the year 9999 if there is none.",
    }),
    createdAt: t.expose("created_at", {
      type: "DateTime",
      description: "The time of the block that created it.",
    }),
    createdAtBlock: t.exposeInt("created_at_block", { description: "That block." }),
    updatedAt: t.expose("updated_at", {
      type: "DateTime",
      description: "The time of its last change on chain.",
    }),
    replaces: t.field({
      type: Offer,
      nullable: true,
      description: "The offer whose remainder this is, on a billboard that gives a remainder a new id.",
      resolve: (row) => row.replaces && offers.load(row.view, row.replaces),
    }),
    replacedBy: t.field({
      type: Offer,
      nullable: true,
      description: "The offer that carries on this one's remainder.",
      resolve: (row) => row.replaced_by && offers.load(row.view, row.replaced_by),
    }),
  }),
});
addDealFields(
  Offer,
  "It is that of taking all that remains, before fees, so rounding in a take or an update can move it. With nothing left, the last that it had.",
);

const stored = columnsOf<OfferRow>("offer");
const price = offerPrice(stored.id, stored, {
  token: sql`security.decimals`,
  paymentToken: sql`payment.decimals`,
});

export const offers: List<OfferState> = new List<OfferState>({
  node: Offer,
  // Joined, not looked up row by row, because an order by price needs the decimals of every row.
  select: (view) => sql`(select ${stateColumns(stored, { status: statusNow(stored, view), price })} from offer
    left join token as security on security.id = offer.token
    left join token as payment on payment.id = offer.payment_token)`,
  orders: {
    CREATED: { by: "creation", value: (row) => row.position },
    UPDATED: { by: "the time of the last change on chain", value: (row) => row.updated_at },
    PRICE: {
      by: "price, an unknown one counting as lowest",
      value: (row) => sql`coalesce(${row.price}, -1)`,
    },
    QUANTITY: { by: "the remaining amount of the security", value: (row) => remainingLegs(row).quantity },
    EXPIRY: { by: "expiry", value: (row) => row.expiry },
  },
  isNode: true,
  defaultOrder: "CREATED_DESC",
  filters: {
    id: bytesIn((row) => row.id, "Any of these offers, by `id`."),
    offerId: oneOf("BigInt", (row) => row.offer_id, "Any of these ids on their venues."),
    ...dealFilters,
    taker: addressIn((row) => row.taker, "Names any of these wallets as its taker."),
    public: flag(
      isPublic,
      "Is, or is not, `listed` with no `taker`. Only such an offer is ever in an order book.",
    ),
    status: {
      type: [OfferStatus],
      description: "In any of these states.",
      // PostgreSQL takes a bare comparison with a computed status to be rare, and would sort every offer for a page.
      where: (row, wanted) => sql<boolean>`coalesce(${row.status} = any(${wanted}), false)`,
    },
    quantity: inRange(
      "BigInt",
      (row) => remainingLegs(row).quantity,
      "The remaining amount of the security is within these bounds.",
    ),
    createdAt: inTimeRange((row) => row.created_at, "Created within these times."),
    expiresAt: inTimeRange((row) => row.expiry, "Expires within these times."),
  },
});

offers.addToQuery("offers", { description: "Offers in every state on all venues, newest first." });

offers.addTo(Token, "offers", {
  description: "Offers in every state to buy or sell this security, newest first.",
  parentKey: (token) => token.id,
  link: "token",
});

offers.addTo(Account, "offers", {
  description: "The offers that this account posted, newest first.",
  parentKey: (account) => account.address,
  link: "maker",
  only: (row, view) => viaAddressIndex(view, row.maker),
});

offers.addTo(Billboard, "offers", {
  description: "Its offers in every state, newest first.",
  parentKey: (billboard) => billboard.id,
  link: "billboard",
});
