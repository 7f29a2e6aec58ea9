import type { Feature } from "../../../api/feature.ts";
import { CodedError } from "../../../core/errors.ts";
import { shareOf } from "../../register/cap-table/index.ts";
import { registrationOf } from "../../register/identities/index.ts";
import { requireWholeRegister } from "../../register/kyc/index.ts";
import { type DiscrepancyNode, scanDiscrepancies } from "../../register/reconciliation/index.ts";
import {
  type HoldingNode,
  listsAllHolders,
  scanHolders,
  type TokenNode,
  tokenOf,
} from "../../register/tokens/index.ts";
import { changes, statement, transfers } from "./periods.ts";
import { tableRoute, wholeUnits } from "./table-route.ts";

function requireAllHolders(token: TokenNode | undefined, partial: boolean): void {
  if (!token || partial || listsAllHolders(token)) return;
  throw new CodedError(
    "HISTORY_INCOMPLETE",
    "Part of this token's supply is in wallets older than the index. Index it from its deployment, or add partial=true.",
  );
}

const capTable = tableRoute<HoldingNode>({
  name: "cap-table",
  columns: [
    "token",
    "symbol",
    "wallet",
    "amount",
    "balance",
    "share",
    "frozen_amount",
    "frozen",
    "verified",
    "country",
  ],
  wallets: { "": (row) => row.account },
  pages({ view, token, partial }) {
    if (!token) throw new CodedError("BAD_USER_INPUT", "A cap table needs `token`, the token's address.");
    requireAllHolders(token, partial);
    return scanHolders(view, token.id);
  },
  async cells({ view, account, balance, frozen, frozen_amount, token: address }) {
    const [token, registration] = await Promise.all([
      tokenOf(view, address),
      registrationOf(view, address, account),
    ]);
    const share = shareOf(balance, token.total_supply);
    const position = [wholeUnits(balance, token), balance, share, frozen_amount, frozen];
    return [address, token.symbol, account, ...position, registration?.verified, registration?.country];
  },
});

const discrepancies = tableRoute<DiscrepancyNode>({
  name: "discrepancies",
  columns: ["kind", "token", "symbol", "wallet", "lost_wallet", "amount", "balance", "verified", "country"],
  wallets: { "": (row) => row.account },
  pages({ view, token, partial }) {
    requireWholeRegister(view.caller);
    requireAllHolders(token, partial);
    return scanDiscrepancies(view, token?.id);
  },
  async cells({ view, kind, account, balance, lost_wallet, token: address }) {
    const [token, registration] = await Promise.all([
      tokenOf(view, address),
      registrationOf(view, address, account),
    ]);
    const position = [wholeUnits(balance, token), balance, registration?.verified, registration?.country];
    return [kind, address, token.symbol, account, lost_wallet, ...position];
  },
});

export const feature: Feature = { routes: [capTable, discrepancies, transfers, statement, changes] };
