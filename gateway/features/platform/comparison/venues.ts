// What is compared of open offers. A kind of venue that is not listed here is skipped, with a note.
import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { bytes } from "../../../core/database/index.ts";
import type { OfferRow, View } from "../../../graph-node/index.ts";
import { addressAt, amountAt, callOf, type Expectation, word } from "./expectation.ts";

type Terms = Omit<Expectation, "offer">[];

interface Venue {
  /** Whether the row `offer` is of this kind. */
  holds: RawBuilder<boolean>;
  terms(offer: OfferRow): Terms;
}

function legsOf({ side, token, payment_token }: OfferRow): [tokenOut: Hex, tokenIn: Hex] {
  return side === "ASK" ? [token, payment_token] : [payment_token, token];
}

const billboardStates = ["NONE", "OPEN", "FILLED", "CANCELLED", "PRUNED", "FILLED"];

const billboard: Venue = {
  holds: sql`offer.billboard in (select id from billboard)`,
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

const venues: Venue[] = [billboard];

export type OpenOffer = OfferRow & { venue_index: number | null };

/** A page of the offers on a security that no log has closed. An expired one counts: its expiry could be the fault. */
export async function readOffers(view: View, token: Hex, after: Hex, limit: number): Promise<OpenOffer[]> {
  const kinds = venues.map(({ holds }, index) => sql`when ${holds} then ${sql.lit(index)}`);
  const { rows } = await sql<OpenOffer>`select offer.*, case ${sql.join(kinds, sql` `)} end as venue_index
    from offer where offer.token = ${bytes(token)} and offer.status = 'OPEN' and offer.id > ${bytes(after)}
    order by offer.id limit ${limit}`.execute(view.db);
  return rows;
}

/** Undefined for an offer of an unknown kind of venue. */
export function offerExpectations(offer: OpenOffer): Expectation[] | undefined {
  return venues[offer.venue_index ?? -1]?.terms(offer).map((term) => ({ ...term, offer: offer.id }));
}
