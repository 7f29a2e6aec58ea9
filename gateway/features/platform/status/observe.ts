import { perGateway, type Services } from "../../../core/services.ts";
import { askChain, type ChainState, probeTimeoutMs } from "./chain-state.ts";
import type { IndexState } from "./index-state.ts";
import { askRelay, type RelayState } from "./relay-state.ts";

/** The services around the index, as they were just after `index` was read. */
export interface Observation {
  index: IndexState;
  /** Null if the RPC does not answer. */
  chain: ChainState | null;
  /** Null if no relay is configured. */
  relay: RelayState | null;
  indexerAnswers: boolean;
}

const underWay = perGateway(() => new Map<string, Promise<unknown>>());

/** Callers that ask the same while a probe is under way share it. */
function shared<Result>(services: Services, question: string, ask: () => Promise<Result>): Promise<Result> {
  const probes = underWay(services);
  if (!probes.has(question))
    probes.set(
      question,
      ask().finally(() => probes.delete(question)),
    );
  return probes.get(question) as Promise<Result>;
}

function answers(url: string): Promise<boolean> {
  return fetch(url, { signal: AbortSignal.timeout(probeTimeoutMs) })
    .then((response) => response.arrayBuffer())
    .then(
      () => true,
      () => false,
    );
}

/** Can take seconds, so the caller should hold no connection. */
export async function observe(services: Services, index: IndexState): Promise<Observation> {
  const { graphNodeUrl, relayUrl } = services.settings;
  const [chain, relay, indexerAnswers] = await Promise.all([
    shared(services, `chain ${index.head?.hash}`, () => askChain(services.rpc, index)),
    relayUrl ? shared(services, "relay", () => askRelay(relayUrl)) : null,
    graphNodeUrl ? shared(services, "indexer", () => answers(graphNodeUrl)) : true,
  ]);
  return { index, chain, relay, indexerAnswers };
}
