import { operatorOf, type Services, saveInvestors } from "../../gateway/index.ts";
import { connect } from "../chain-reader.ts";
import type { DataDir } from "../data-dir/index.ts";
import {
  type Config,
  checkSources,
  dateSources,
  readConfig,
  type Source,
  sourceKinds,
} from "../deploy/index.ts";
import type { Reporter } from "../reporter.ts";
import { type Supervisor, startAnvil } from "../services/index.ts";
import { rejectOnAbort } from "../shutdown.ts";

/** The chain to index, and what to index on it. */
export interface ChainSetup {
  rpcUrl: string;
  config: Config;
  demo?: {
    addInvestors(gateway: Services): Promise<void>;
    startTraffic(): void;
  };
}

export async function ownChain(rpcUrl: string, configPath: string, reporter: Reporter): Promise<ChainSetup> {
  const written = readConfig(configPath, sourceKinds());
  const config = await reporter.step("Check the config against the chain", () =>
    checkSources(connect([rpcUrl]), written, reporter.warn),
  );
  return { rpcUrl, config };
}

/**
 * Notes which chain the folder serves. A node that has pruned old state can no longer date the sources,
 * so its earlier answers stand: a changed one would change the manifest, and discard the index.
 */
export function rememberChain(dataDir: DataDir, { config }: ChainSetup): void {
  const { state } = dataDir;
  const idOf = ({ address, startBlock }: Source): string => `${address}@${startBlock}`;
  for (const source of config.sources) source.fromDeployment ??= state.fromDeployment?.includes(idOf(source));
  const fromDeployment = config.sources.filter((source) => source.fromDeployment).map(idOf);
  dataDir.write("state.json", { ...state, network: config.network, fromDeployment });
}

export async function startDemoChain(
  dataDir: DataDir,
  services: Supervisor,
  reporter: Reporter,
): Promise<ChainSetup> {
  const { signal } = services;
  // Loaded here, because it brings in the contracts' bytecode, which no other command needs.
  const { addDemoDocuments, demoGenesisTime, seedDemo, startTraffic } = await import("../demo/index.ts");
  const genesisTime = demoGenesisTime();
  const anvil = await reporter.step("Start the demo chain", async () =>
    services.add(await startAnvil({ dir: dataDir.path, port: 8545, genesisTime, signal })),
  );
  const demo = await reporter.step("Deploy the contracts and seed the demo", (progress) =>
    Promise.race([seedDemo(anvil.url, progress), rejectOnAbort(signal)]),
  );
  dataDir.write("demo.json", demo);

  return {
    rpcUrl: anvil.url,
    // The root manifest names the same network, so that `graph deploy` works on it as it is.
    config: { network: "demo", sources: await dateSources(connect([anvil.url]), demo.sources) },
    demo: {
      // Only once: afterwards the rows are the user's to edit or erase.
      async addInvestors(gateway) {
        if (dataDir.state.demoInvestorsAdded) return;
        await addDemoDocuments(gateway, demo);
        const rows = demo.investors.map(({ verifiedAt, expiresAt, ...investor }) => ({
          ...investor,
          verifiedAt: verifiedAt === null ? null : new Date(verifiedAt),
          expiresAt: expiresAt === null ? null : new Date(expiresAt),
        }));
        await saveInvestors(await operatorOf(gateway), rows, {
          keepExisting: true,
          since: new Date(genesisTime * 1000),
        });
        dataDir.write("state.json", { ...dataDir.state, demoInvestorsAdded: true });
      },
      startTraffic: () => void services.add(startTraffic(anvil.url, demo)),
    },
  };
}
