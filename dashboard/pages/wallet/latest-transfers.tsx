import type { ReactNode } from "react";
import { usePages } from "../../api/hooks.ts";
import { formatTime } from "../../format/time.ts";
import { LatestTransfersDocument } from "../../generated/operations.ts";
import { Panel } from "../../ui/layout.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Amount, WalletLink } from "../../ui/values.tsx";

/** A way in for someone with no address at hand. */
export function LatestTransfers(): ReactNode {
  const pages = usePages(LatestTransfersDocument, {}, (result) => result.transfers);
  return (
    <Panel title="Latest transfers">
      <PagedTable
        pages={pages}
        rowKey={(transfer) => transfer.id}
        empty="No transfer is indexed."
        columns={[
          { header: "Time", minor: true, cell: ({ timestamp }) => formatTime(timestamp) },
          { header: "From", cell: ({ from }) => <WalletLink address={from.address} /> },
          { header: "To", cell: ({ to }) => <WalletLink address={to.address} /> },
          {
            header: "Amount",
            numeric: true,
            cell: ({ amount, token }) => <Amount units={amount} token={token} withUnit />,
          },
        ]}
      />
    </Panel>
  );
}
