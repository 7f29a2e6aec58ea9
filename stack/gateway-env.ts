import { Option } from "commander";
import { migrate } from "../gateway/core/database/index.ts";
import { DataDir, defaultDataDir } from "./data-dir/index.ts";
import { CommandError } from "./errors.ts";

export type Env = Record<string, string | undefined>;

export const embeddedSubgraph = "cadastre";

/** The gateway's variables for an embedded stack. The user's own CADASTRE_* fill in the rest. */
export function embeddedEnv(dataDir: DataDir, databaseUrl: string, rpcUrl: string): Env {
  return {
    // One machine is the only client, and a load test from it should measure the gateway.
    CADASTRE_RATE_LIMIT: "1000000",
    ...process.env,
    CADASTRE_DATABASE_URL: databaseUrl,
    CADASTRE_RPC_URL: rpcUrl,
    CADASTRE_SUBGRAPH: embeddedSubgraph,
    CADASTRE_ENCRYPTION_KEYS: dataDir.secrets.encryptionKeys,
  };
}

export function dataDirOption(): Option {
  return new Option(
    "--data-dir <dir>",
    `data folder of \`cadastre up\`, running or not (default: the CADASTRE_* variables if CADASTRE_DATABASE_URL is set, else ${defaultDataDir})`,
  );
}

/** Runs `use` with the gateway's variables: the environment's, or a data folder's with its PostgreSQL up. */
export async function withGatewayEnv<T>(
  options: { dataDir?: string },
  use: (env: Env) => Promise<T>,
): Promise<T> {
  if (options.dataDir === undefined && process.env.CADASTRE_DATABASE_URL) return use(process.env);

  const dataDir = new DataDir(options.dataDir ?? defaultDataDir);
  if (!dataDir.exists) {
    throw new CommandError(
      "usage",
      `${dataDir.path} is not a data folder of \`cadastre up\`. Run that first, pass --data-dir, or set CADASTRE_DATABASE_URL.`,
    );
  }
  const database = await dataDir.borrowDatabase();
  try {
    await migrate(database.url);
    // These commands work on off-chain rows, and the chain may not be running: port 0 leads nowhere.
    return await use(embeddedEnv(dataDir, database.url, "http://127.0.0.1:0"));
  } finally {
    await database.stop();
  }
}
