// How each kind of venue settles a take.
import { type Hex, numberToHex, zeroHash } from "viem";
import { anyBytes } from "../../../../core/database/index.ts";
import { type BillboardRow, batched, type VenueKind, type View } from "../../../../graph-node/index.ts";
import { readContract, tokenOf } from "../../../register/tokens/index.ts";
import type { OfferNode } from "../../offers/index.ts";
import type { Code } from "./codes.ts";
import type { Transfer } from "./transfers.ts";

interface Take {
  offer: OfferNode;
  venue: BillboardRow;
  /** In tokenOut, and no more than remains. */
  amount: bigint;
  caller: Hex | undefined;
}

/** The transfers that the venue would make, in its order, or why it would refuse before making any. */
type Settlement = (take: Take) => Promise<Transfer[] | Code>;

const lower = (address: Hex): Hex => address.toLowerCase() as Hex;

function tokensOf({ side, token, payment_token }: OfferNode): [tokenOut: Hex, tokenIn: Hex] {
  return side === "ASK" ? [token, payment_token] : [payment_token, token];
}

/** A taker pays the fees before receiving anything. A bid's volume fee comes out of what the maker gives. */
const billboard: Settlement = async ({ offer, venue, amount }) => {
  const [amountOut, amountIn] = [BigInt(offer.amount_out), BigInt(offer.amount_in)];
  const cost = (amount * amountIn + amountOut - 1n) / amountOut;
  if (amount < amountOut && cost === amountIn) return "INVALID_AMOUNT";
  const [tokenOut, tokenIn] = tokensOf(offer);
  const spender = venue.id;
  const fees: [Hex | null, bigint][] = [
    [venue.fixed_fee_token, BigInt(venue.fixed_fee)],
    [venue.billboard_fee_token, BigInt(venue.billboard_fee)],
    [tokenIn, offer.side === "ASK" ? (cost * BigInt(venue.volume_fee_bps)) / 10_000n : 0n],
  ];
  return [
    ...fees.flatMap(([token, fee]): Transfer[] =>
      token && fee > 0n ? [{ token, from: "TAKER", to: null, amount: fee, spender }] : [],
    ),
    { token: tokenIn, from: "TAKER", to: "MAKER", amount: cost, spender },
    { token: tokenOut, from: "MAKER", to: "TAKER", amount, spender },
  ];
};

/** An agent of either token may execute the transfer in its taker's place. */
const dvdManager: Settlement = async ({ offer, venue, amount, caller }) => {
  if (amount !== BigInt(offer.amount_out)) return "INVALID_AMOUNT";
  const { view } = offer;
  const tokens = tokensOf(offer);
  if (caller && caller !== offer.taker) {
    const asAgent = tokens.map((token) => readContract(view, venue.id, "isTREXAgent", token, caller));
    if (!(await Promise.all(asAgent)).includes(true)) return "WRONG_TAKER";
  }
  const id = numberToHex(BigInt(offer.offer_id), { size: 32 });
  const fees = await readContract(view, venue.id, "calculateFee", id);
  if (!fees) return "CONTRACT_REVERTS";

  const transfers: Transfer[] = [];
  for (const [token, from, to, whole, fee, collector] of [
    [tokens[0], "MAKER", "TAKER", amount, fees[0], fees[2]],
    [tokens[1], "TAKER", "MAKER", BigInt(offer.amount_in), fees[1], fees[3]],
  ] as const) {
    // T-REX refuses to transfer nothing.
    if (fee > whole || (fee === whole && (await tokenOf(view, token)).is_security)) return "FEE_TOO_HIGH";
    transfers.push({ token, from, to, amount: whole - fee, spender: venue.id });
    if (fee > 0n) transfers.push({ token, from, to: lower(collector), amount: fee, spender: venue.id });
  }
  return transfers;
};

const seaportOrderOf = batched(async (view, ids: readonly Hex[]) => {
  const rows = await view.db.selectFrom("seaport_order").selectAll().where(anyBytes("id", ids)).execute();
  return new Map(rows.map((row) => [row.id, row]));
});

/** Who spends the tokens of an order with this conduit key. Null if nobody can. */
async function spenderFor(view: View, seaport: Hex, conduitKey: Hex): Promise<Hex | null> {
  if (conduitKey === zeroHash) return seaport;
  const controller = (await readContract(view, seaport, "information"))?.[2];
  const conduit = controller && (await readContract(view, controller, "getConduit", conduitKey))?.[0];
  const isOpen = conduit && (await readContract(view, controller, "getChannelStatus", conduit, seaport));
  return isOpen ? lower(conduit) : null;
}

/** The taker is taken to use no conduit. It receives first, and can pay a fee out of that. */
const seaport: Settlement = async ({ offer, venue, amount, caller }) => {
  const order = await seaportOrderOf(offer.view, offer.id);
  // A feed's event can show an offer that has been closed since.
  if (!order) return "CLOSED";
  const whole = BigInt(offer.initial_amount_out);
  const shares = order.amounts.map((item) => BigInt(item) * amount);
  if ((amount < whole && !order.partial) || shares.some((share) => share % whole !== 0n))
    return "INVALID_AMOUNT";
  if (caller && offer.taker && caller !== offer.taker) return "WRONG_TAKER";
  const spender = await spenderFor(offer.view, venue.id, order.conduit_key);
  if (!spender) return "CONDUIT_CLOSED";

  const [tokenOut] = tokensOf(offer);
  const consideration = shares.map((share, index): Transfer => {
    const [token, to] = [order.tokens[index], order.recipients[index]] as [Hex, Hex];
    return { token, from: "TAKER", to, amount: share / whole, spender: venue.id };
  });
  return [
    { token: tokenOut, from: "MAKER", to: "TAKER", amount, spender },
    // A private listing is matched, so the item that names its taker is met by the offer itself.
    ...consideration.filter((item) => item.token !== tokenOut || item.amount !== amount),
  ];
};

export const settlements: Record<VenueKind, Settlement> = {
  BILLBOARD: billboard,
  DVD_MANAGER: dvdManager,
  SEAPORT: seaport,
};
