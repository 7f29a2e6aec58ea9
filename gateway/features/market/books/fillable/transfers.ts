import type { Hex } from "viem";
import type { TokenRow, View } from "../../../../graph-node/index.ts";
import { readContract, tokenOf } from "../../../register/tokens/index.ts";
import type { Code } from "./codes.ts";

export type Party = "MAKER" | "TAKER";

/** One `transferFrom` of a take. */
export interface Transfer {
  token: Hex;
  from: Party;
  /** Null for a recipient that is not checked. */
  to: Party | Hex | null;
  amount: bigint;
  spender: Hex;
}

/** The side of a taker who is not known goes unchecked. */
type Wallets = Record<Party, Hex | undefined>;

/** A check that the chain answers. Null if a contract reverts. */
type Check = [Code, Promise<boolean | null>];

function passes<Value>(
  read: Promise<Value | null>,
  test: (value: Value) => boolean,
): Promise<boolean | null> {
  return read.then((value) => (value === null ? null : test(value)));
}

function recipientOf({ to }: Transfer, wallets: Wallets): [Party | "PAYEE", Hex | undefined] {
  if (to === "MAKER" || to === "TAKER") return [to, wallets[to]];
  return [to === wallets.MAKER ? "MAKER" : to === wallets.TAKER ? "TAKER" : "PAYEE", to ?? undefined];
}

/** The rules of ERC-3643 for one transfer. */
function ruleChecks(view: View, token: TokenRow, transfer: Transfer, wallets: Wallets): Check[] {
  const sender = wallets[transfer.from];
  const [role, recipient] = recipientOf(transfer, wallets);
  const unfrozen = (wallet: Hex): Check[1] =>
    passes(readContract(view, token.id, "isFrozen", wallet), (frozen) => !frozen);
  const checks: Check[] = [["TOKEN_PAUSED", Promise.resolve(!token.paused)]];
  if (sender) checks.push([`${transfer.from}_FROZEN`, unfrozen(sender)]);
  if (recipient) checks.push([`${role}_FROZEN`, unfrozen(recipient)]);
  if (recipient && token.identity_registry) {
    checks.push([`${role}_UNVERIFIED`, readContract(view, token.identity_registry, "isVerified", recipient)]);
  }
  if (sender && recipient && token.compliance) {
    const answer = readContract(view, token.compliance, "canTransfer", sender, recipient, transfer.amount);
    checks.push(["COMPLIANCE", answer]);
  }
  return checks;
}

/** Whether the sender of the last of these transfers can make it, once the others have been made. */
function fundChecks(view: View, token: TokenRow, transfers: Transfer[], wallets: Wallets): Check[] {
  const { from, spender } = transfers.at(-1) as Transfer;
  const wallet = wallets[from];
  if (!wallet) return [];
  const sum = (list: Transfer[]): bigint =>
    list.reduce((total, each) => (each.token === token.id ? total + each.amount : total), 0n);
  const sent = transfers.filter((each) => wallets[each.from] === wallet);
  const received = transfers.slice(0, -1).filter((each) => recipientOf(each, wallets)[1] === wallet);
  const free = Promise.all([
    readContract(view, token.id, "balanceOf", wallet),
    token.is_security ? readContract(view, token.id, "getFrozenTokens", wallet) : 0n,
  ]).then(([balance, frozen]) => (balance === null || frozen === null ? null : balance - frozen));
  const allowance = readContract(view, token.id, "allowance", wallet, spender);
  const spent = sum(sent.filter((each) => each.spender === spender));
  return [
    [`${from}_BALANCE`, passes(free, (value) => value + sum(received) >= sum(sent))],
    [`${from}_ALLOWANCE`, passes(allowance, (value) => value >= spent)],
  ];
}

/** What stands in the way of these transfers, made in this order. */
export async function obstaclesTo(view: View, transfers: Transfer[], wallets: Wallets): Promise<Set<Code>> {
  const tokens = await Promise.all(transfers.map(({ token }) => tokenOf(view, token)));
  const checks = transfers.flatMap((transfer, index) => {
    const token = tokens[index] as TokenRow;
    return [
      ...(token.is_security ? ruleChecks(view, token, transfer, wallets) : []),
      ...fundChecks(view, token, transfers.slice(0, index + 1), wallets),
    ];
  });
  const found = new Set<Code>();
  await Promise.all(
    checks.map(async ([code, check]) => {
      const passed = await check;
      if (!passed) found.add(passed === null ? "CONTRACT_REVERTS" : code);
    }),
  );
  return found;
}
