import { sqlState } from "../database/index.ts";
import type { Services } from "../services.ts";
import { SettingsError } from "../settings.ts";
import { missingColumns, readHead } from "./layout.ts";

/**
 * Refuses a database whose tables are not the ones that the gateway reads. A subgraph that is not there
 * yet is no error: `status` says so until it is.
 */
export async function checkLayout({ pools, settings, log }: Services): Promise<void> {
  const client = await pools.writes.connect();
  try {
    const head = await readHead(client, settings.subgraph);
    if (!head) return log.warn({ subgraph: settings.subgraph }, "The subgraph has no indexed block yet");
    const missing = await missingColumns(client, head.deployment);
    if (missing.length === 0) return;
    throw new SettingsError(
      `The subgraph "${settings.subgraph}" is not the one of this version of Cadastre: it lacks ` +
        `${missing.slice(0, 3).join(", ")}${missing.length > 3 ? ` and ${missing.length - 3} more columns` : ""}. ` +
        "Run `cadastre deploy`, and start this gateway once the new version has synced.",
    );
  } catch (error) {
    const state = sqlState(error);
    if (state === "42501") {
      throw new SettingsError("The database role may not read graph-node's tables. Grant it SELECT on them.");
    }
    if (!state?.startsWith("42")) throw error;
    throw new SettingsError(
      "The database does not hold graph-node's tables as version 0.45 lays them out. " +
        "CADASTRE_DATABASE_URL must name the database that graph-node writes to.",
    );
  } finally {
    client.release();
  }
}
