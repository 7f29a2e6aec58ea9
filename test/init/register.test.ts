// Indexes one chain from block 0 and from what `init` wrote, and compares every row.
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { Chain } from "../../stack/chain/index.ts";
import { readConfig, sourceKinds } from "../../stack/deploy/index.ts";
import { checkRegister } from "../provider/index.ts";
import { runCadastre, scratchDir, startTestStack } from "../support/index.ts";
import { buildWorld, firstBlockOf } from "./world.ts";

const stack = await startTestStack();
afterAll(stack.stop);
const chain = await Chain.connect(stack.rpcUrl);
const { platform, fund, note, veteran } = await buildWorld(chain);

async function init(address) {
  const cwd = scratchDir();
  expect(await runCadastre(["init", address, "--rpc", stack.rpcUrl], { cwd })).toMatchObject({ code: 0 });
  return readConfig(join(cwd, "cadastre.yaml"), sourceKinds()).sources;
}

/** Every version of every entity, but for the block at which a source's own rows begin. */
async function indexed(sources) {
  const hash = await stack.deploy(sources);
  await stack.synced();
  const tables = await stack.sql(
    `select table_schema, table_name from information_schema.tables
     join deployment_schemas on name = table_schema where subgraph = $1 and table_name not like '%$'`,
    [hash],
  );
  const isSource = (row) => sources.some(({ address }) => row.id === `\\x${address.slice(2)}`);
  const entities = {};
  for (const { table_schema, table_name } of tables) {
    const rows = await stack.sql(
      `select to_jsonb(t) - 'vid' as row from ${table_schema}."${table_name}" t order by id, vid`,
    );
    entities[table_name] = rows.flatMap(({ row }) => {
      if (table_name === "token_day" && sources.some(({ startBlock = 0 }) => startBlock === row.last_block))
        return [];
      if (!isSource(row)) return row;
      // A source that starts early has a blank version until it is deployed.
      if (table_name === "contract" && row.owner === null) return [];
      return { ...row, first_block: 0, block_range: row.block_range.replace(/\d+/, "") };
    });
  }
  return entities;
}

test("from a token's address, the index is the one that its factories give from block 0", async () => {
  const factories = [
    { kind: "identity-factory", address: platform.identityFactory.address },
    { kind: "trex-factory", address: platform.factory.address },
  ];
  const sources = await init(fund.token.address);
  const deployedAt = await firstBlockOf(chain, platform.factory);
  expect(sources).toEqual([
    { ...factories[0], startBlock: await firstBlockOf(chain, veteran) },
    { ...factories[1], startBlock: deployedAt },
  ]);

  const whole = await indexed(factories);
  expect(whole.claim_event).toHaveLength(8);
  expect(await indexed(sources)).toEqual(whole);
  await stack.index(sources);
  await checkRegister(stack.query, fund);

  // The factories' own deployment would not have done.
  const late = await indexed(factories.map((source) => ({ ...source, startBlock: deployedAt })));
  expect(late.claim_event).toHaveLength(4);
});

test("and so it is for a token that no factory made", async () => {
  const expected = [
    { kind: "identity-factory", address: platform.identityFactory.address },
    { kind: "token", address: note.token.address },
  ];
  const sources = await init(note.token.address);
  expect(sources).toEqual([
    { ...expected[0], startBlock: await firstBlockOf(chain, veteran) },
    { ...expected[1], startBlock: (await firstBlockOf(chain, note.token)) - 1 },
  ]);

  const whole = await indexed(expected);
  expect(whole.transfer).toHaveLength(3);
  expect(await indexed(sources)).toEqual(whole);
});
