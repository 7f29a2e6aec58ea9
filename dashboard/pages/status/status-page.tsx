import type { ReactNode } from "react";
import { useAccess } from "../../api/access.ts";
import { formatCount } from "../../format/amounts.ts";
import { formatTime } from "../../format/time.ts";
import type { StatusProblem } from "../../generated/operations.ts";
import { Badge, Fact, Facts, Page, Panel } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { Untrusted } from "../../ui/values.tsx";
import { problemTexts, useStatus } from "./use-status.ts";

const checks: Record<StatusProblem, string> = {
  NOT_INDEXED: "Subgraph",
  SUBGRAPH_FAILED: "Indexing",
  BEHIND: "Lag",
  FORKED: "Same chain",
  INDEXER_UNREACHABLE: "graph-node",
  RPC_UNREACHABLE: "Chain RPC",
};

function count(value: number | null): string | null {
  return value === null ? null : formatCount(value);
}

export function StatusPage(): ReactNode {
  const { keyName, roles } = useAccess();
  return (
    <Page
      title="Indexing status"
      lead="How closely the register follows the chain. It is read again every five seconds."
    >
      <Loaded from={useStatus()}>
        {({ status }) => (
          <>
            <Facts strip>
              <Fact label="State">{status.healthy ? "Healthy" : "Needs attention"}</Fact>
              <Fact label="Indexed block">{count(status.indexedBlock)}</Fact>
              <Fact label="Chain head">{count(status.chainHead)}</Fact>
              <Fact label="Blocks behind">{count(status.lagBlocks)}</Fact>
            </Facts>
            <div className="columns">
              <Panel title="Checks">
                <Facts>
                  {(Object.keys(checks) as StatusProblem[]).map((problem) => (
                    <Fact key={problem} label={checks[problem]}>
                      {status.problems.includes(problem) ? (
                        <>
                          <Badge tone="bad">Problem</Badge> {problemTexts[problem]}
                        </>
                      ) : (
                        <Badge tone={status.healthy ? "good" : "plain"}>No problem reported</Badge>
                      )}
                    </Fact>
                  ))}
                </Facts>
              </Panel>
              <Panel title="Index">
                <Facts>
                  <Fact label="Network">{status.network}</Fact>
                  <Fact label="Last block's time">
                    {status.indexedBlockTime && formatTime(status.indexedBlockTime)}
                  </Fact>
                  <Fact label="History from block">{count(status.earliestBlock)}</Fact>
                  <Fact label="Subgraph version">{status.deployment}</Fact>
                  <Fact label="Your access">
                    {keyName ? <Untrusted text={keyName} /> : "No key"}{" "}
                    <span className="muted">{roles.join(", ")}</span>
                  </Fact>
                </Facts>
              </Panel>
            </div>
          </>
        )}
      </Loaded>
    </Page>
  );
}
