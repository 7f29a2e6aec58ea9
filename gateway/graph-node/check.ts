import type pg from "pg";
import { sqlState } from "../core/database/index.ts";
import type { Services } from "../core/services.ts";
import { SettingsError } from "../core/settings.ts";
import { missingColumns, readHead } from "./layout.ts";

/**
 * A role looks for tables first in the schema of its own name. If the gateway made that schema, graph-node
 * would lose sight of its own migrations, and fail at its next start.
 */
async function refuseSchemaClash(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<{ name: string }>(`
    select r.rolname as name from pg_namespace n join pg_roles r on r.oid = n.nspowner
    where n.nspname = 'subgraphs' and r.rolname in ('cadastre', 'kyc', 'feed')
      and coalesce(substring(r.rolconfig::text from 'search_path=.*'), current_setting('search_path')) like '%$user%'`);
  for (const { name } of rows) {
    throw new SettingsError(
      `graph-node's database role has the name of one of the gateway's schemas. Run \`ALTER ROLE ${name} SET search_path = public\` first.`,
    );
  }
}

/**
 * Refuses a database whose tables are not the ones that the gateway reads. A subgraph that is not there
 * yet is no error: `status` says so until it is.
 */
export async function checkLayout({ pools, settings, log }: Services): Promise<void> {
  const client = await pools.writes.connect();
  try {
    const head = await readHead(client, settings.subgraph);
    await refuseSchemaClash(client);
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
