import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { CodedError } from "../../../core/errors.ts";
import type { BillboardRow, TokenRow } from "../../../graph-node/index.ts";
import { maxReads, readContract, tokenOf } from "../../register/tokens/index.ts";
import { billboardOf, Offer, type OfferNode } from "../offers/index.ts";

const messages = {
  CLOSED: "The offer is filled, cancelled or pruned.",
  EXPIRED: "The offer has expired.",
  INVALID_AMOUNT: "The amount is more than remains, or would leave a remainder that costs nothing.",
  BILLBOARD_PAUSED: "The billboard is paused.",
  TOKEN_PAUSED: "The security is paused.",
  MAKER_FROZEN: "The maker's wallet is frozen.",
  MAKER_UNVERIFIED: "The maker would receive the security, and is not verified.",
  MAKER_BALANCE: "The maker's unfrozen balance is too low.",
  MAKER_ALLOWANCE: "The maker's allowance to the billboard is too low.",
  OWN_OFFER: "The taker is the maker.",
  TAKER_FROZEN: "The taker's wallet is frozen.",
  TAKER_UNVERIFIED: "The taker would receive the security, and is not verified.",
  TAKER_BALANCE: "The taker's unfrozen balance does not cover the cost and the fees.",
  TAKER_ALLOWANCE: "The taker's allowance to the billboard does not cover the cost and the fees.",
  COMPLIANCE: "The security's compliance contract refuses the transfer.",
  CONTRACT_REVERTS: "A token, registry or compliance contract reverts when asked.",
} as const;

type Code = keyof typeof messages;
type Party = "MAKER" | "TAKER";

/** A check that the chain answers. Null if a contract reverts. */
type Check = [Code, Promise<boolean | null>];

interface Take {
  offer: OfferNode;
  billboard: BillboardRow;
  security: TokenRow;
  /** In tokenOut. */
  amount: bigint;
  /** In tokenIn, rounded up as the contract does. */
  cost: bigint;
}

function passes<Value>(
  read: Promise<Value | null>,
  test: (value: Value) => boolean,
): Promise<boolean | null> {
  return read.then((value) => (value === null ? null : test(value)));
}

/** What a party has to pay in each token. A taker pays the fees before receiving anything. */
function dues({ offer, billboard, amount, cost }: Take, party: Party): Map<Hex, bigint> {
  const ask = offer.side === "ASK";
  if (party === "MAKER") return new Map([[ask ? offer.token : offer.payment_token, amount]]);
  const volumeFee = (cost * BigInt(billboard.volume_fee_bps)) / 10_000n;
  const total = new Map([ask ? [offer.payment_token, cost + volumeFee] : [offer.token, cost]]);
  for (const [token, fee] of [
    [billboard.fixed_fee_token, billboard.fixed_fee],
    [billboard.billboard_fee_token, billboard.billboard_fee],
  ] as const) {
    if (token && fee !== "0") total.set(token, (total.get(token) ?? 0n) + BigInt(fee));
  }
  return total;
}

function checksOf(take: Take, party: Party, wallet: Hex): Check[] {
  const { view, token: security, side, billboard } = take.offer;
  const checks: Check[] = [
    [`${party}_FROZEN`, passes(readContract(view, security, "isFrozen", wallet), (frozen) => !frozen)],
  ];
  const registry = take.security.identity_registry;
  if (registry && (side === "BID") === (party === "MAKER")) {
    checks.push([`${party}_UNVERIFIED`, readContract(view, registry, "isVerified", wallet)]);
  }
  for (const [token, due] of dues(take, party)) {
    const free = Promise.all([
      readContract(view, token, "balanceOf", wallet),
      token === security ? readContract(view, token, "getFrozenTokens", wallet) : 0n,
    ]).then(([balance, frozen]) => (balance === null || frozen === null ? null : balance - frozen));
    const allowance = readContract(view, token, "allowance", wallet, billboard);
    checks.push([`${party}_BALANCE`, passes(free, (value) => value >= due)]);
    checks.push([`${party}_ALLOWANCE`, passes(allowance, (value) => value >= due)]);
  }
  return checks;
}

function complianceCheck({ offer, security, amount, cost }: Take, taker: Hex): Check[] {
  if (!security.compliance) return [];
  const transfer = offer.side === "ASK" ? [offer.maker, taker, amount] : [taker, offer.maker, cost];
  return [["COMPLIANCE", readContract(offer.view, security.compliance, "canTransfer", ...transfer)]];
}

async function obstacles(
  offer: OfferNode,
  taker: Hex | undefined,
  wanted: bigint | undefined,
): Promise<Code[]> {
  if (offer.status !== "OPEN") return [offer.status === "EXPIRED" ? "EXPIRED" : "CLOSED"];
  const [amountOut, amountIn] = [BigInt(offer.amount_out), BigInt(offer.amount_in)];
  const amount = wanted ?? amountOut;
  const cost = (amount * amountIn + amountOut - 1n) / amountOut;
  if (amount > amountOut || (amount < amountOut && cost === amountIn)) return ["INVALID_AMOUNT"];

  const [billboard, security] = await Promise.all([
    billboardOf(offer.view, offer.billboard),
    tokenOf(offer.view, offer.token),
  ]);
  const take = { offer, billboard, security, amount, cost };
  const found = new Set<Code>();
  if (billboard.paused) found.add("BILLBOARD_PAUSED");
  if (security.paused) found.add("TOKEN_PAUSED");
  if (taker === offer.maker) found.add("OWN_OFFER");
  const checks = checksOf(take, "MAKER", offer.maker);
  if (taker) checks.push(...checksOf(take, "TAKER", taker), ...complianceCheck(take, taker));
  await Promise.all(
    checks.map(async ([code, check]) => {
      const passed = await check;
      if (!passed) found.add(passed === null ? "CONTRACT_REVERTS" : code);
    }),
  );
  return (Object.keys(messages) as Code[]).filter((code) => found.has(code));
}

const FillObstacleCode = describedEnum("FillObstacleCode", "Why an offer cannot be taken.", messages);

const FillObstacle = builder.objectRef<{ code: Code }>("FillObstacle").implement({
  description: "One reason why an offer cannot be taken.",
  fields: (t) => ({
    code: t.expose("code", { type: FillObstacleCode, description: "The reason, for programs." }),
    message: t.string({ description: "The reason, for people.", resolve: ({ code }) => messages[code] }),
  }),
});

const FillCheck = builder.objectRef<{ codes: Code[] }>("FillCheck").implement({
  description: "Whether an offer could be taken.",
  fields: (t) => ({
    allowed: t.boolean({
      description: "True when there are no `reasons`.",
      resolve: ({ codes }) => codes.length === 0,
    }),
    reasons: t.field({
      type: [FillObstacle],
      description: "Every obstacle. CLOSED, EXPIRED and INVALID_AMOUNT each stand alone.",
      resolve: ({ codes }) => codes.map((code) => ({ code })),
    }),
  }),
});

builder.objectField(Offer, "fillable", (t) =>
  t.field({
    type: FillCheck,
    nullable: true,
    description: `Whether it could be taken, by what the contracts answer at this response's block. One response may make ${maxReads} such reads, 4 for each maker and side. Null, with an error, if the RPC does not answer.`,
    args: {
      taker: t.arg({
        type: "Address",
        description: "Also check this wallet's side of the trade, its fees, and the compliance rules.",
      }),
      amount: t.arg({
        type: "BigInt",
        description: "The amount of `tokenOut` to take. By default, all of it.",
      }),
    },
    async resolve(offer, { taker, amount }) {
      const wanted = amount == null ? undefined : BigInt(amount);
      if (wanted !== undefined && wanted <= 0n)
        throw new CodedError("BAD_USER_INPUT", "`amount` must be positive.");
      return { codes: await obstacles(offer, taker ?? undefined, wanted) };
    },
  }),
);
