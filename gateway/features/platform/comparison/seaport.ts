// Seaport stores only how much of an order is filled. Its other terms are confirmed by its hash.
import { encodeFunctionData, type Hex, numberToHex, parseAbi } from "viem";
import type { OfferRow, SeaportOrderRow } from "../../../graph-node/index.ts";
import { callOf, type Decode, type Expectation, word, wordAt } from "./expectation.ts";

const abi = parseAbi([
  "struct Offered { uint8 itemType; address token; uint256 identifier; uint256 startAmount; uint256 endAmount; }",
  "struct Asked { uint8 itemType; address token; uint256 identifier; uint256 startAmount; uint256 endAmount; address recipient; }",
  "struct Order { address offerer; address zone; Offered[] offer; Asked[] consideration; uint8 orderType; uint256 startTime; uint256 endTime; bytes32 zoneHash; uint256 salt; bytes32 conduitKey; uint256 counter; }",
  "function getOrderHash(Order order) view returns (bytes32)",
]);

const asHash = (value: bigint): Hex => numberToHex(value, { size: 32 });

type Item = Record<"identifier" | "startAmount" | "endAmount", bigint> & { itemType: number; token: Hex };

function erc20(token: Hex, amount: string): Item {
  return { itemType: 1, token, identifier: 0n, startAmount: BigInt(amount), endAmount: BigInt(amount) };
}

function hashCall(offer: OfferRow, [tokenOut, tokenIn]: [Hex, Hex], order: SeaportOrderRow): Hex {
  const components = {
    offerer: offer.maker,
    zone: order.zone,
    offer: [erc20(tokenOut, offer.initial_amount_out)],
    consideration: order.amounts.map((amount, index) => ({
      ...erc20(order.tokens[index] === tokenOut ? tokenOut : tokenIn, amount),
      recipient: order.recipients[index] as Hex,
    })),
    orderType: Number(order.partial),
    startTime: BigInt(order.start_time),
    endTime: BigInt(offer.expiry) + 1n,
    zoneHash: order.zone_hash,
    salt: BigInt(order.salt),
    conduitKey: order.conduit_key,
    counter: BigInt(order.counter),
  };
  return encodeFunctionData({ abi, args: [components] });
}

/** Decodes `getOrderStatus`: validated, cancelled, and the filled part as a fraction that starts at 0/0. */
function fromStatus(show: (status: string, left: (whole: string) => bigint) => string): Decode {
  return (answer) => {
    const [validated, cancelled, filled = 0n, size] = [0, 1, 2, 3].map((index) => wordAt(answer, index));
    if (size === undefined) return undefined;
    const status = cancelled
      ? "CANCELLED"
      : !validated
        ? "NONE"
        : size > 0n && filled >= size
          ? "FILLED"
          : "OPEN";
    return show(status, (whole) => BigInt(whole) - (size > 0n ? (BigInt(whole) * filled) / size : 0n));
  };
}

/** @param order missing for an offer that expired before its maker's counter rose */
export function seaportTerms(
  offer: OfferRow,
  legs: [tokenOut: Hex, tokenIn: Hex],
  order: SeaportOrderRow | undefined,
): Omit<Expectation, "offer">[] {
  const hash = asHash(BigInt(offer.offer_id));
  const call = callOf(offer.billboard, "getOrderStatus(bytes32)", hash);
  const remaining = (whole: string): Decode => fromStatus((_, left) => String(left(whole)));
  const asked = order?.amounts.filter((_, index) => order.tokens[index] !== legs[0]);
  const wholeIn = asked
    ? String(asked.reduce((sum, amount) => sum + BigInt(amount), 0n))
    : offer.initial_amount_in;
  const terms: Omit<Expectation, "offer">[] = [
    { field: "OFFER_STATUS", call, decode: fromStatus((status) => status), indexed: "OPEN" },
    {
      field: "OFFER_AMOUNT_OUT",
      call,
      decode: remaining(offer.initial_amount_out),
      indexed: offer.amount_out,
    },
    { field: "OFFER_AMOUNT_IN", call, decode: remaining(wholeIn), indexed: offer.amount_in },
  ];
  if (!order) return terms;
  return [
    ...terms,
    {
      field: "OFFER_STATUS",
      call: callOf(offer.billboard, "getCounter(address)", offer.maker),
      decode: word(0, (counter) => (counter === BigInt(order.counter) ? "OPEN" : "CANCELLED")),
      indexed: "OPEN",
    },
    {
      field: "OFFER_HASH",
      call: { to: offer.billboard, data: hashCall(offer, legs, order) },
      decode: word(0, asHash),
      indexed: hash,
    },
  ];
}
