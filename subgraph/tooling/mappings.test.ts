import { expect, test } from "vitest";
import { forgeries } from "./test-support/fixtures/forgeries.ts";
import { items } from "./test-support/fixtures/items.ts";
import { offers } from "./test-support/fixtures/offers.ts";
import { tokens } from "./test-support/fixtures/tokens.ts";
import { runFixture } from "./test-support/gnd.ts";

// What the published contracts can do is tested on a chain, in test/. These are for what only a mock can.
test.for([tokens, forgeries, offers, items])("gnd test: $name", async (fixture) => {
  const { passed, output } = await runFixture(fixture);
  expect(passed, output).toBe(true);
});

test("gnd test fails on a wrong expectation", async () => {
  const assertions = [{ query: "{ furnaces { name } }", expected: { furnaces: [{ name: "Anvil" }] } }];
  const { passed, output } = await runFixture({ ...items, blocks: items.blocks.slice(0, 1), assertions });
  expect(passed).toBe(false);
  expect(output).toContain("Forge");
});
