// What is compared of open offers.
import { sql } from "kysely";
import type { Hex } from "viem";
import { anyBytes, bytes } from "../../../core/database/index.ts";
import type { OfferRow, SeaportOrderRow, VenueKind, View } from "../../../graph-node/index.ts";
import { addressAt, amountAt, callOf, type Expectation, word } from "./expectation.ts";
import { seaportTerms } from "./seaport.ts";

type Terms = Omit<Expectation, "offer">[];

interface Venue {
  terms(offer: OpenOffer): Terms;
}

function legsOf({ side, token, payment_token }: OfferRow): [tokenOut: Hex, tokenIn: Hex] {
  return side === "ASK" ? [token, payment_token] : [payment_token, token];
}

const billboardStates = ["NONE", "OPEN", "FILLED", "CANCELLED", "PRUNED", "FILLED"];

const billboard: Venue = {
  terms(offer) {
    const [tokenOut, tokenIn] = legsOf(offer);
    const call = callOf(offer.billboard, "getOfferDetails(uint256)", BigInt(offer.offer_id));
    return [
      { field: "OFFER_MAKER", call, decode: addressAt(0), indexed: offer.maker },
      { field: "OFFER_TOKEN_OUT", call, decode: addressAt(1), indexed: tokenOut },
      { field: "OFFER_AMOUNT_OUT", call, decode: amountAt(2), indexed: offer.amount_out },
      { field: "OFFER_TOKEN_IN", call, decode: addressAt(3), indexed: tokenIn },
      { field: "OFFER_AMOUNT_IN", call, decode: amountAt(4), indexed: offer.amount_in },
      { field: "OFFER_EXPIRY", call, decode: amountAt(5), indexed: offer.expiry },
      {
        field: "OFFER_STATUS",
        call: callOf(offer.billboard, "offerState(uint256)", BigInt(offer.offer_id)),
        decode: word(0, (state) => billboardStates[Number(state)]),
        indexed: "OPEN",
        // The published interface has no such function.
        optional: true,
      },
    ];
  },
};

/** A transfer's terms are deleted when it is closed, and it has no expiry. */
const dvdManager: Venue = {
  terms(offer) {
    const [tokenOut, tokenIn] = legsOf(offer);
    const given = callOf(offer.billboard, "token1ToDeliver(bytes32)", BigInt(offer.offer_id));
    const asked = callOf(offer.billboard, "token2ToDeliver(bytes32)", BigInt(offer.offer_id));
    const status = word(0, (maker) => (maker === 0n ? "NONE" : "OPEN"));
    return [
      { field: "OFFER_STATUS", call: given, decode: status, indexed: "OPEN" },
      { field: "OFFER_MAKER", call: given, decode: addressAt(0), indexed: offer.maker },
      { field: "OFFER_TOKEN_OUT", call: given, decode: addressAt(1), indexed: tokenOut },
      { field: "OFFER_AMOUNT_OUT", call: given, decode: amountAt(2), indexed: offer.amount_out },
      { field: "OFFER_TAKER", call: asked, decode: addressAt(0), indexed: offer.taker },
      { field: "OFFER_TOKEN_IN", call: asked, decode: addressAt(1), indexed: tokenIn },
      { field: "OFFER_AMOUNT_IN", call: asked, decode: amountAt(2), indexed: offer.amount_in },
    ];
  },
};

const venues: Record<VenueKind, Venue> = {
  BILLBOARD: billboard,
  DVD_MANAGER: dvdManager,
  SEAPORT: { terms: (offer) => seaportTerms(offer, legsOf(offer), offer.order) },
};

export type OpenOffer = OfferRow & { kind: VenueKind | null; order?: SeaportOrderRow };

/** A page of the offers on a security that no log has closed. An expired one counts: its expiry could be the fault. */
export async function readOffers(view: View, token: Hex, after: Hex, limit: number): Promise<OpenOffer[]> {
  const { rows } = await sql<OpenOffer>`
    select offer.*, (select kind from billboard where billboard.id = offer.billboard) as kind
    from offer where offer.token = ${bytes(token)} and offer.status = 'OPEN' and offer.id > ${bytes(after)}
    order by offer.id limit ${limit}`.execute(view.db);
  const ids = rows.flatMap(({ id, kind }) => (kind === "SEAPORT" ? id : []));
  if (ids.length === 0) return rows;
  const found = await view.db.selectFrom("seaport_order").selectAll().where(anyBytes("id", ids)).execute();
  const orders = new Map(found.map((order) => [order.id, order]));
  return rows.map((offer) => ({ ...offer, order: orders.get(offer.id) }));
}

/** Undefined for an offer whose venue the index lacks. */
export function offerExpectations(offer: OpenOffer): Expectation[] | undefined {
  return offer.kind
    ? venues[offer.kind].terms(offer).map((term) => ({ ...term, offer: offer.id }))
    : undefined;
}
