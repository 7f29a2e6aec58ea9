import { operatorOf, type Services, saveInvestors } from "../../gateway/index.ts";
import { connect } from "../chain-reader.ts";
import type { DataDir } from "../data-dir/index.ts";
import { type Config, dateSources } from "../deploy/index.ts";
import type { Reporter } from "../reporter.ts";
import { type Supervisor, startAnvil } from "../services/index.ts";
import { rejectOnAbort } from "../shutdown.ts";

export interface DemoChain {
  /** Over HTTP, and over WebSocket for its new blocks. */
  rpcUrls: string[];
  config: Config;
  addInvestors(gateway: Services): Promise<void>;
  startTraffic(): void;
}

export async function startDemoChain(
  dataDir: DataDir,
  services: Supervisor,
  reporter: Reporter,
): Promise<DemoChain> {
  const { signal } = services;
  // Loaded here, because it brings in the contracts' bytecode, which no other command needs.
  const { addDemoApplicants, addDemoDocuments, demoGenesisTime, seedDemo, startTraffic } = await import(
    "../demo/index.ts"
  );
  const genesisTime = demoGenesisTime();
  const anvil = await reporter.step("Start the demo chain", async () =>
    services.add(await startAnvil({ dir: dataDir.path, port: 8545, genesisTime, signal })),
  );
  const demo = await reporter.step("Deploy the contracts and seed the demo", (progress) =>
    Promise.race([seedDemo(anvil.url, progress), rejectOnAbort(signal)]),
  );
  dataDir.write("demo.json", demo);

  return {
    rpcUrls: [anvil.url, anvil.url.replace("http", "ws")],
    // The root manifest names the same network, so that `graph deploy` works on it as it is.
    config: { network: "demo", sources: await dateSources(connect([anvil.url]), demo.sources) },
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
      await addDemoApplicants(gateway);
      dataDir.write("state.json", { ...dataDir.state, demoInvestorsAdded: true });
    },
    startTraffic: () => void services.add(startTraffic(anvil.url, demo)),
  };
}
