import pg from "pg";
import { catalog } from "../../gateway/graph-node/index.ts";
import { CommandError } from "../errors.ts";
import { withClient } from "../services/index.ts";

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
    if (!(await catalog.exists(client))) {
      throw new CommandError("usage", "This database does not hold graph-node's tables");
    }
    const { rows } = await client.query<{ database: string; exists: boolean }>(
      "select quote_ident(current_database()) as database, exists (select from pg_roles where rolname = $1)",
      [name],
    );
    if (!rows[0]?.exists) {
      await client.query(
        `create role ${role} login password ${pg.escapeLiteral(decodeURIComponent(password))}`,
      );
    }
    await client.query(`grant connect, create on database ${rows[0]?.database} to ${role}`);
    await catalog.grantReading(client, name);
    await client.query("commit");
  });
}
