import { deepStrictEqual } from "node:assert";
import { Supervisor } from "../../stack/services/index.ts";
import { gatewayRegister, type Provider } from "../../test/provider/index.ts";
import { bearer, graphqlClient } from "../client.ts";
import { startUp } from "../up.ts";
import type { FundFacts } from "./chain.ts";
import { type Sync, startTiming, waitForRow } from "./timing.ts";

/** What either indexer is given. */
export interface Task {
  fund: FundFacts;
  provider: Provider;
  lastBlock: number;
  dir: string;
  services: Supervisor;
}

export interface CadastreSync extends Sync {
  relayMegabytes: number | null;
}

/** An index that an earlier run left at the last block does not count. */
const reached = `select from subgraphs.subgraph s
  join subgraphs.subgraph_version v on v.id = s.current_version
  join subgraphs.deployment d on d.subgraph = v.deployment
  join subgraphs.head h on h.id = d.id
  where s.name = 'cadastre' and v.created_at >= $1 and (h.block_number >= $2 or d.failed)`;

/** Throws unless the gateway's register then equals the contracts'. */
export async function syncCadastre(task: Task, flags: string[] = []): Promise<CadastreSync> {
  const { fund, provider, lastBlock, dir } = task;
  const services = task.services.add(new Supervisor(task.services.signal));
  try {
    const since = Math.floor(Date.now() / 1000);
    const readTiming = startTiming(provider);
    const up = startUp({ dir, rpcUrl: provider.url, sources: fund.sources, flags }, services);
    await waitForRow(await up.databaseUrl(), reached, [since, lastBlock], services.signal);
    const sync = readTiming();
    const { graphql, adminKey } = await up.ready();
    deepStrictEqual(
      await gatewayRegister(graphqlClient(graphql, bearer(adminKey)), fund.token),
      fund.register,
    );
    return { ...sync, relayMegabytes: up.relayMegabytes() };
  } finally {
    await services.stop();
  }
}
