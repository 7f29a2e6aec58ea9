import type { ReactNode } from "react";
import { useOperation } from "../../api/hooks.ts";
import { shortHex } from "../../format/text.ts";
import { WalletDocument } from "../../generated/operations.ts";
import { Notice, Page } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { FullAddress, TokenLink } from "../../ui/values.tsx";
import { AddressSearch } from "./address-search.tsx";
import { Eligibility } from "./eligibility.tsx";
import { Identities } from "./identities.tsx";
import { KycRecord } from "./kyc-record.tsx";
import { LatestTransfers } from "./latest-transfers.tsx";
import { Holdings, Transfers } from "./positions.tsx";

export function WalletSearchPage(): ReactNode {
  return (
    <Page
      title="Wallets"
      lead="Paste an address to see what it holds, its KYC record and claims, and whether it may receive a security."
    >
      <AddressSearch />
      <LatestTransfers />
    </Page>
  );
}

export function WalletPage({ address: typed }: { address: string }): ReactNode {
  const query = useOperation(WalletDocument, { address: typed });
  const found = query.data?.account.address;
  return (
    <Page
      title={found ? `Wallet ${shortHex(found)}` : "Wallet"}
      heading="Wallet"
      lead={found && <FullAddress address={found} />}
    >
      <Loaded from={query}>
        {({ token, account: { address, holdings } }) => (
          <>
            {token && (
              <Notice tone="info">
                This address is the contract of <TokenLink token={token} withName />.
              </Notice>
            )}
            <Holdings address={address} />
            <div className="columns">
              <KycRecord address={address} />
              <Identities address={address} />
            </div>
            <Eligibility
              address={address}
              held={holdings.nodes.find((holding) => holding.token.isSecurity)?.token.address}
            />
            <Transfers address={address} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
