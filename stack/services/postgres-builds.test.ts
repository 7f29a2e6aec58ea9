import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join, relative } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchDir } from "../../test/support/shared.ts";
import { startPostgres, withClient } from "./index.ts";
import { installedPostgres } from "./postgres-builds.ts";

const contrib = ["btree_gist", "pg_stat_statements", "pg_trgm", "postgres_fdw"];

/** Laid out like an install, with a server that does not start. */
function mockInstall(version, extensions = contrib, programs = ["postgres", "initdb", "pg_config"]) {
  const home = scratchDir();
  for (const folder of ["bin", "extension"]) mkdirSync(join(home, folder));
  for (const name of extensions) writeFileSync(join(home, "extension", `${name}.control`), "");
  const script = `#!/bin/sh\necho "PostgreSQL ${version}"\necho "${home}"\n`;
  for (const name of programs) writeFileSync(join(home, "bin", name), script, { mode: 0o755 });
  return join(home, "bin");
}

async function queryOnce(options, statement) {
  const postgres = await startPostgres({ ...options, password: "made-up", durable: false });
  onTestFinished(postgres.stop);
  const result = await withClient(postgres.url(), (client) => client.query(statement));
  await postgres.stop();
  return result.rows;
}

test("an installed PostgreSQL counts only as a whole server of version 17 with graph-node's extensions", () => {
  const [first, second] = [mockInstall("17.4 (Debian 17.4-1)"), mockInstall("17.10")];
  const path = [
    mockInstall("16.9"),
    mockInstall("18.1"),
    mockInstall("17.10", contrib.slice(1)),
    mockInstall("17.10", contrib, ["pg_config"]),
    relative(".", mockInstall("17.10")),
    first,
    second,
  ];
  expect(installedPostgres(path.join(delimiter))).toEqual([first, second, ...installedPostgres("")]);
});

test.runIf(process.getuid?.() === 0)("as root, an install under a closed folder is passed over", async () => {
  const bin = mockInstall("17.10");
  chmodSync(join(bin, ".."), 0o700);
  expect(await queryOnce({ dir: scratchDir(), installed: [bin] }, "select 1 as one")).toEqual([{ one: 1 }]);
});

const [own] = installedPostgres();

test.runIf(own).for([
  ["npm's copy", [], [own]],
  ["an installed build", [own], []],
])("a cluster made by %s opens under the other", async ([, maker, opener]) => {
  const dir = scratchDir();
  await queryOnce(
    { dir, installed: maker },
    `create extension pg_trgm;
     create table kept as select 'Zoë' as name, version() as made_by;
     create index on kept using gin (name gin_trgm_ops)`,
  );
  const read = "select name, made_by <> version() as another_build from kept where name % 'Zoë'";
  expect(await queryOnce({ dir, installed: opener }, read)).toEqual([{ name: "Zoë", another_build: true }]);
});
