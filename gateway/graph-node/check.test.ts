import { expect, test } from "vitest";
import { withClient } from "../../stack/services/index.ts";
import { freshDatabase } from "../../test/support/index.ts";
import { newEncryptionKey, readSettings, startGateway } from "../index.ts";

/** The part of graph-node's catalog that the gateway reads, with one deployment whose only table is wrong. */
const catalog = `
  create schema subgraphs;
  create table subgraphs.subgraph as select 'cadastre' as name, 'v1' as current_version, '' as pending_version;
  create table subgraphs.subgraph_version as select 'v1' as id, 'Qm1' as deployment;
  create table deployment_schemas as select 1 as id, 'Qm1' as subgraph, 'sgd1' as name, 'test' as network, true as active;
  create table subgraphs.deployment as
    select 1 as id, 0 as earliest_block_number, 'healthy' as health, 5 as synced_at_block_number, 0 as reorg_count;
  create table subgraphs.head as select 1 as id, 5 as block_number, '\\x05'::bytea as block_hash;
  create table ethereum_networks as select 'test' as name, 'chain1' as namespace, 5 as head_block_number;
  create schema sgd1;
  create table sgd1.token (id bytea)`;

async function refusalAfter(setUp: string, searchPath = "public"): Promise<string> {
  const url = await freshDatabase();
  await withClient(url, (client) => client.query(setUp));
  const settings = readSettings({
    CADASTRE_DATABASE_URL: `${url}?options=${encodeURIComponent(`-c search_path=${searchPath}`)}`,
    CADASTRE_RPC_URL: "http://127.0.0.1:1",
    CADASTRE_ENCRYPTION_KEYS: newEncryptionKey(),
    CADASTRE_PORT: "0",
  });
  return startGateway(settings).then((gateway) => gateway.close().then(() => "started"), String);
}

test("a database that is not graph-node's is refused", async () => {
  expect(await refusalAfter("select")).toContain("does not hold graph-node's tables");
});

test("a subgraph that lacks the gateway's columns is refused", async () => {
  expect(await refusalAfter(catalog)).toMatch(/lacks .* more columns\. Run `cadastre deploy`/);
});

test("a graph-node whose role would find the gateway's schema first is refused", async () => {
  const refusal = await refusalAfter(catalog, "$user,public");
  expect(refusal).toContain("ALTER ROLE cadastre SET search_path = public");
});
