import { Registry } from "prom-client";
import type { Caller, Reader } from "../../../auth/index.ts";
import { withView } from "../../../graph-node/index.ts";
import { walletMatch } from "../../register/reconciliation/index.ts";
import { addGauge } from "./metrics.ts";

/** A count over an organization's records is a KYC figure, and one investor's key has no claim to it. */
export function mayReadMatchRate({ roles, investorId }: Caller): boolean {
  return roles.has("KYC_READ") && roles.has("CHAIN_READ") && investorId === null;
}

/** How many of the wallets that hold a security have a record in the caller's organization. */
export function matchRateMetrics(reader: Reader): Promise<Registry> {
  return withView(reader, async (view) => {
    const registry = new Registry();
    if (!view.snapshot.head) return registry;
    const { holders, matched } = await walletMatch(view);
    addGauge(registry, "holder_wallets", "Wallets that hold a security.", [holders]);
    addGauge(registry, "wallet_match_ratio", "The share of those wallets that have a KYC record.", [
      holders > 0 ? matched / holders : null,
    ]);
    return registry;
  });
}
