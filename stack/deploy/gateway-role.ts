import pg from "pg";
import { CommandError } from "../errors.ts";
import { withClient } from "../services/index.ts";

/** graph-node's tables in `public` that lead from a subgraph's name to its schema and the chain's head. */
const catalogTables = ["deployment_schemas", "ethereum_networks", "chains"];

/**
 * Lets the role of `gatewayUrl` read graph-node's tables and create schemas of its own, and nothing
 * else. A missing role is created with the URL's password.
 */
export async function grantGatewayRole(adminUrl: string, gatewayUrl: string): Promise<void> {
  const { username, password } = new URL(gatewayUrl);
  const name = decodeURIComponent(username);
  const role = pg.escapeIdentifier(name);

  await withClient(adminUrl, async (client) => {
    await client.query("begin");
    await client.query("select pg_advisory_xact_lock(hashtext('cadastre gateway role'))");
    const { rows } = await client.query<{ owner: string; database: string; exists: boolean }>(
      `select nspowner::regrole::text as owner, quote_ident(current_database()) as database,
              exists (select from pg_roles where rolname = $1) as exists
       from pg_namespace where nspname = 'subgraphs'`,
      [name],
    );
    const [found] = rows;
    if (!found) throw new CommandError("usage", "This database does not hold graph-node's tables");
    if (!found.exists) {
      await client.query(
        `create role ${role} login password ${pg.escapeLiteral(decodeURIComponent(password))}`,
      );
    }
    const schemas = await client.query<{ name: string }>(
      "select nspname as name from pg_namespace where nspname ~ '^(subgraphs|sgd[0-9]+|chain[0-9]+)$'",
    );
    const list = schemas.rows.map((schema) => schema.name).join(", ");
    // Default privileges cover the schema of a later version from the moment that graph-node creates it.
    await client.query(`
      grant connect, create on database ${found.database} to ${role};
      grant usage on schema public, ${list} to ${role};
      grant select on all tables in schema ${list} to ${role};
      grant select on ${catalogTables.join(", ")} to ${role};
      alter default privileges for role ${found.owner} grant usage on schemas to ${role};
      alter default privileges for role ${found.owner} grant select on tables to ${role};
      commit`);
  });
}
