import { readFileSync } from "node:fs";
import { Command, Option } from "commander";
import { describe, expect, test } from "vitest";
import { readSettings, settingVariables } from "../../gateway/index.ts";
import { packageRoot } from "../../stack/package-root.ts";
import { readReleases } from "./releases.ts";
import { schemaBreaks } from "./schemas.ts";
import { commandSurface, migrationDigests, readSurface, settingsSurface, surfaceBreaks } from "./surface.ts";

describe.each(readReleases())("what release $version offered is still there", ({ text, promised }) => {
  test.each([
    ["gateway.graphql", "gateway/schema.graphql"],
    ["subgraph.graphql", "schema.graphql"],
  ])("%s", (released, today) => {
    expect(schemaBreaks(text(released), readFileSync(today, "utf8"))).toEqual([]);
  });

  test("commands, flags, settings, source kinds and codes", async () => {
    const today = await readSurface(
      packageRoot,
      (path) => import(/* @vite-ignore */ `${packageRoot}/${path}.ts`),
    );
    expect(surfaceBreaks(promised, today)).toEqual([]);
  });

  test("its migrations are unedited, and later ones come after them", () => {
    expect(migrationDigests(packageRoot).slice(0, promised.migrations.length)).toEqual(promised.migrations);
  });
});

describe("the comparison", () => {
  const schema = `
    type Query { token(block: Int, first: Int = 100, where: Filter): Token! }
    input Filter { side: Side, open: Boolean = true }
    enum Side { BUY SELL }
    type Token @entity { id: Bytes!, name: String, offers: [Token!]! }`;

  test.each([
    ["name: String, ", "", "Token.name was removed"],
    ["id: Bytes!", "id: Bytes", "Token.id changed type"],
    ["block: Int", "block: Int!", "arg block has changed type"],
    ["block: Int", "block: Int, at: Int!", "A required arg at"],
    ["= 100", "= 10", "changed defaultValue"],
    ["= true", "= false", "Filter.open defaults to true"],
    ["BUY ", "", "BUY was removed"],
    [" @entity", "", "Token is an entity"],
    ["[Token!]!", '[Token!]! @derivedFrom(field: "id")', "Token.offers is stored"],
  ])("of schemas fails when `%s` becomes `%s`", (from, to, message) => {
    expect(schemaBreaks(schema, schema.replace(from, to)).join()).toContain(message);
  });

  test("of schemas passes additions", () => {
    const extended = schema
      .replace("block: Int", "block: Int, at: Int")
      .replace("name: String", "name: String!, symbol: String")
      .replace("SELL", "SELL SWAP");
    expect(schemaBreaks(schema, `${extended} type More { id: ID }`)).toEqual([]);
  });

  const order = (...choices: string[]) => new Option("--order <order>").choices(choices).default(choices[0]);
  function commandWith(options: Option[], usage = "import <file>") {
    const program = new Command("cadastre");
    const command = program.command(usage);
    for (const option of options) command.addOption(option);
    return commandSurface(program);
  }
  const released = commandWith([order("dmy", "mdy")]);

  test.each([
    ["No longer: cadastre import", commandWith([order("dmy", "mdy")], "load <file>")],
    ["No longer: cadastre import --order VALUE", commandWith([new Option("--order")])],
    ["No longer: cadastre import --order VALUE accepts mdy", commandWith([order("dmy")])],
    ['No longer: cadastre import --order VALUE defaults to "dmy"', commandWith([order("mdy", "dmy")])],
    ["cadastre import now needs argument 2", commandWith([order("dmy", "mdy")], "import <file> <sheet>")],
    [
      "cadastre import now needs --as",
      commandWith([order("dmy", "mdy"), new Option("--as <x>").makeOptionMandatory()]),
    ],
  ])("of commands fails with: %s", (message, today) => {
    expect(surfaceBreaks(released, today)).toContain(message);
  });

  test("of commands passes additions", () => {
    const today = commandWith([order("dmy", "mdy", "ymd"), new Option("--json")], "import <file> [sheet]");
    expect(surfaceBreaks(released, today)).toEqual([]);
  });

  test("of settings fails when one is removed, narrowed, required or given another default", () => {
    const today = settingsSurface(
      "serve",
      settingVariables.filter((name) => name !== "CADASTRE_HOST"),
      (env) => {
        const problems = [];
        if (env.CADASTRE_PORT === "0") problems.push("CADASTRE_PORT: must not be 0");
        if (!env.CADASTRE_PUBLIC_URL) problems.push("CADASTRE_PUBLIC_URL: is required");
        try {
          const settings = readSettings(env);
          if (problems.length === 0) return { ...settings, poolSize: 2 };
        } catch (error) {
          problems.push((error as Error).message);
        }
        throw new Error(problems.join("\n"));
      },
    );
    expect(surfaceBreaks(settingsSurface("serve", settingVariables, readSettings), today).sort()).toEqual([
      "No longer: serve: CADASTRE_HOST",
      "No longer: serve: CADASTRE_POOL_SIZE defaults to 10",
      "No longer: serve: CADASTRE_PORT accepts 0",
      "the environment of serve now needs CADASTRE_PUBLIC_URL",
    ]);
  });
});
