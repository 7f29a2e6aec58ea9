// What is compared of a token and of its holders.
import { sql } from "kysely";
import { type Hex, isHex, zeroAddress } from "viem";
import { bytes } from "../../../core/database/index.ts";
import type { HoldingRow, TokenRow, View } from "../../../graph-node/index.ts";
import { indexedRegistrationOf, type Registration } from "../../register/identities/index.ts";
import type { Answer, Call } from "./batch.ts";
import { addressAt, amount, callOf, type Expectation, flag, text, word } from "./expectation.ts";

export function tokenExpectations(token: TokenRow): Expectation[] {
  const of = (
    field: Expectation["field"],
    signature: string,
    decode: Expectation["decode"],
    value: string | number | boolean | null,
  ): Expectation => ({ field, call: callOf(token.id, signature), decode, indexed: value?.toString() });
  const expectations = [
    of("NAME", "name()", text, token.name),
    of("SYMBOL", "symbol()", text, token.symbol),
    of("DECIMALS", "decimals()", amount, token.decimals),
  ];
  if (token.balances_indexed)
    expectations.push(of("TOTAL_SUPPLY", "totalSupply()", amount, token.total_supply));
  if (token.is_security) expectations.push(of("PAUSED", "paused()", flag, token.paused));
  return expectations;
}

/** Which functions a security has beyond ERC-20's. Other standards than ERC-3643 have some or none. */
export interface Abilities {
  registry: Hex | null;
  frozenAmount: boolean;
  /** The function that tells whether a wallet is frozen. */
  frozen: string | undefined;
}

const frozenAmountGetter = "getFrozenTokens(address)";
const frozenGetters = ["isFrozen(address)", "frozen(address)"] as const;

/** The calls whose answers `abilitiesFrom` takes. They ask about the token's own address, as a wallet. */
export function abilityProbes({ id, is_security }: TokenRow): Call[] {
  if (!is_security) return [];
  return [
    callOf(id, "identityRegistry()"),
    ...[frozenAmountGetter, ...frozenGetters].map((name) => callOf(id, name, id)),
  ];
}

export function abilitiesFrom([registry, frozenAmount, ...frozen]: Answer[]): Abilities {
  // A function that runs out of gas is there, and its holders must not pass for compared.
  const has = (answer: Answer | undefined): boolean => ![undefined, "reverted", "0x"].includes(answer);
  const address = isHex(registry) ? addressAt(0)(registry) : undefined;
  return {
    registry: address && address !== zeroAddress ? (address as Hex) : null,
    frozenAmount: has(frozenAmount),
    frozen: frozenGetters.find((_, index) => has(frozen[index])),
  };
}

export function registryExpectation(token: TokenRow): Expectation {
  const call = callOf(token.id, "identityRegistry()");
  const indexed = token.identity_registry ?? zeroAddress;
  return {
    field: "IDENTITY_REGISTRY",
    call,
    decode: addressAt(0),
    indexed,
    optional: indexed === zeroAddress,
  };
}

export type Holder = HoldingRow & { registration: Registration | null };

/** A page of the token's holdings, former ones included, with the registry's values as filters and totals have them. */
export async function readHolders(view: View, token: TokenRow, after: Hex, limit: number): Promise<Holder[]> {
  // An id is the token, then the wallet.
  const { rows } = await sql<HoldingRow>`select * from holding
    where id > ${bytes(after)} and id <= ${bytes(`${token.id}${"ff".repeat(20)}`)} and token = ${bytes(token.id)}
    order by id limit ${limit}`.execute(view.db);
  return Promise.all(
    rows.map(async (row) => ({
      ...row,
      registration: token.identity_registry && (await indexedRegistrationOf(view, token.id, row.account)),
    })),
  );
}

export function holderExpectations(holder: Holder, { registry, ...has }: Abilities): Expectation[] {
  const { token, account, balance, frozen_amount, frozen, registration } = holder;
  const expectations: Expectation[] = [];
  const expect = (to: Hex, signature: string, rest: Omit<Expectation, "call" | "account">): void => {
    expectations.push({ ...rest, account, call: callOf(to, signature, account) });
  };
  expect(token, "balanceOf(address)", { field: "BALANCE", decode: amount, indexed: balance });
  if (has.frozenAmount || frozen_amount !== "0")
    expect(token, frozenAmountGetter, { field: "FROZEN_AMOUNT", decode: amount, indexed: frozen_amount });
  if (has.frozen || frozen)
    expect(token, has.frozen ?? frozenGetters[0], { field: "FROZEN", decode: flag, indexed: String(frozen) });
  if (!registry || !registration) return expectations;

  const { identity, country, verified } = registration;
  const indexed = identity === null ? null : country?.toString();
  const decode = word(0, (value) => (value === 0n && identity === null ? null : String(value)));
  expect(registry, "investorCountry(address)", {
    field: "COUNTRY",
    decode,
    indexed,
    optional: identity === null,
  });
  // A registry reverts for an identity that is no contract, and a transfer to that wallet reverts with it.
  const verdict = { indexed: String(verified), optional: !verified && identity !== null };
  expect(registry, "isVerified(address)", { field: "VERIFIED", decode: flag, ...verdict });
  return expectations;
}
