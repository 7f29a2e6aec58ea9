import { blockHashAt, type Connection, connect } from "../chain-reader.ts";
import type { DataDir, State } from "../data-dir/index.ts";
import { type Config, checkSources, readConfig, sourceKinds } from "../deploy/index.ts";
import type { Reporter } from "../reporter.ts";
import type { BlockPointer } from "./index-database.ts";
import { isOnChain } from "./stale-index.ts";

export interface OwnChainOptions {
  rpcUrls: string[];
  configPath: string;
  reindex: boolean;
}

export interface OwnChain {
  chain: Connection;
  config: Config;
  /** For the data folder, once the index is known to be of this chain. */
  facts(): Promise<State>;
}

async function pointerTo(chain: Connection, number: number): Promise<BlockPointer | undefined> {
  const hash = await blockHashAt(chain, number);
  return hash && { number, hash };
}

/** Reads the config and checks it against the chain. Writes nothing. */
export async function checkOwnChain(
  { rpcUrls, configPath }: OwnChainOptions,
  { state }: DataDir,
  reporter: Reporter,
  signal: AbortSignal,
): Promise<OwnChain> {
  const written = readConfig(configPath, sourceKinds());
  const chain = connect(rpcUrls, signal);
  return reporter.step("Check the config against the chain", async () => {
    await chain.checkProviders(reporter.warn);
    const isOtherChain =
      state.network !== written.network ||
      (state.anchors && (await isOnChain(chain, state.anchors.last)) === false);
    const dated = state.fromDeployment?.map((id) => [`fromDeployment:${id}`, true]) ?? [];
    const remembered = isOtherChain ? {} : { ...Object.fromEntries(dated), ...state.remembered };
    const config = await checkSources(chain, written, reporter.warn, remembered);

    // Block 0 tells nothing: every development chain of a kind has the same.
    const starts = config.sources.map(({ startBlock }) => Math.max(1, startBlock));
    const pointers = Promise.all(
      [Math.min(...starts), Math.max(...starts)].map((number) =>
        pointerTo(chain, number).catch(() => undefined),
      ),
    );
    async function facts(): Promise<State> {
      const [first, last] = await pointers;
      return {
        network: config.network,
        remembered,
        fromDeployment: undefined,
        anchors: first && last && { first, last },
      };
    }
    return { chain, config, facts };
  });
}
