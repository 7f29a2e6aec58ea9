import { type ReactNode, useState } from "react";
import { useAccess } from "../../api/access.ts";
import { useOperation } from "../../api/hooks.ts";
import { countryName } from "../../format/countries.ts";
import { formatDate } from "../../format/time.ts";
import { WalletKycDocument } from "../../generated/operations.ts";
import { KycBadge, NamesButton, NeedsKey } from "../../ui/kyc.tsx";
import { Fact, Facts, Panel } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Untrusted, WalletLink } from "../../ui/values.tsx";

export function KycRecord({ address }: { address: string }): ReactNode {
  const access = useAccess();
  const [names, setNames] = useState(false);
  const allowed = access.kyc || access.ownWallets.includes(address);
  return (
    <Panel title="KYC record" actions={allowed && <NamesButton shown={names} onChange={setNames} />}>
      {allowed ? <Details address={address} names={names} /> : <NeedsKey adds="this wallet's KYC record" />}
    </Panel>
  );
}

function Details({ address, names }: { address: string; names: boolean }): ReactNode {
  return (
    <Loaded from={useOperation(WalletKycDocument, { address, names })}>
      {({ account: { kyc } }) => {
        if (!kyc) return <Empty>Your organization has no KYC record for this wallet.</Empty>;
        const others = kyc.investor.wallets.filter((wallet) => wallet !== address);
        return (
          <Facts>
            {names && <Fact label="Name">{kyc.name && <Untrusted text={kyc.name} max={200} />}</Fact>}
            {names && <Fact label="Email">{kyc.email && <Untrusted text={kyc.email} max={254} />}</Fact>}
            <Fact label="Status">
              <KycBadge status={kyc.status} />
            </Fact>
            <Fact label="Country">{kyc.country && countryName(kyc.country)}</Fact>
            <Fact label="Tier">{kyc.tier}</Fact>
            <Fact label="Accredited">{kyc.accredited === null ? null : kyc.accredited ? "Yes" : "No"}</Fact>
            <Fact label="Verified on">{kyc.verifiedAt && formatDate(kyc.verifiedAt)}</Fact>
            <Fact label="Expiry">{kyc.expiresAt && formatDate(kyc.expiresAt)}</Fact>
            {others.length > 0 && (
              <Fact label="Other wallets">
                {others.map((wallet) => (
                  <WalletLink key={wallet} address={wallet} />
                ))}
              </Fact>
            )}
          </Facts>
        );
      }}
    </Loaded>
  );
}
