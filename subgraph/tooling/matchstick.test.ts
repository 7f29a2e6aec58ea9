import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadUnitTests } from "./test-support/matchstick.ts";

describe.for(readdirSync("subgraph/tests").filter((file) => file.endsWith(".test.ts")))("%s", (file) => {
  for (const { name, run } of loadUnitTests(`subgraph/tests/${file}`)) test(name, run);
});

test("the harness fails every test that should fail", () => {
  const outcomes = loadUnitTests("subgraph/tests/must-fail.ts").map(({ name, run }) => {
    try {
      run();
      return [name, "passed"];
    } catch (error) {
      return [name, (error as Error).message];
    }
  });
  expect(Object.fromEntries(outcomes)).toEqual({
    "unequal numbers": "Expected 1, got 2",
    "unequal big numbers": "Expected 18446744073709551617, got 1",
    "unequal strings": 'Expected "a", got "b"',
    "a false condition": "Expected true, got false",
    "a host function that the harness lacks": "The harness has no host function clearStore",
    "expected to fail, but passes": "Passed, but was expected to fail",
  });
});
