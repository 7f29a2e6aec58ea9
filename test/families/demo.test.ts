import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { type DemoStack, demoStack, type Json } from "../support/index.ts";

let stack: DemoStack;
beforeAll(async () => {
  stack = await demoStack();
}, 600_000);
afterAll(() => stack?.stop());

const values = (connection: Json, field: string) =>
  [...new Set(connection.nodes.map((node: Json) => node[field]))].sort();

it("shows every family in the demo, with its whole history", async () => {
  const found = await stack.query(`{
    coverage(where: { historyComplete: false }) { totalCount }
    collections { nodes { standard } }
    diamonds { nodes { changes { nodes { kind } } } }
    roleGrants { nodes { status } }
    trustedIssuers { nodes { form } }
    verifiers { nodes { passingIdentities { totalCount } } }
    priceFeeds { nodes { active stale historyComplete } }
    smartWallets { nodes { reachableWithValidKyc } }
    distributions { nodes { amount allocatedAmount coverage { share mismatchedHolders } } }
    proposals { nodes { state } }
  }`);
  expect(found.coverage.totalCount).toBe(0);
  expect(values(found.collections, "standard")).toEqual(["ERC1155", "ERC721"]);
  expect(values({ nodes: found.diamonds.nodes.flatMap(({ changes }) => changes.nodes) }, "kind")).toEqual([
    "FUNCTION_ADDED",
    "FUNCTION_REPLACED",
  ]);
  expect(values(found.roleGrants, "status")).toEqual(["EXPIRED", "LIVE", "PAUSED", "REVOKED"]);
  expect(values(found.trustedIssuers, "form")).toEqual([
    "GEMFORCE_LIBRARY",
    "GEMFORCE_REGISTRY",
    "TREX",
    "VERIFIER",
  ]);
  expect(found.verifiers.nodes[0].passingIdentities.totalCount).toBeGreaterThan(0);
  for (const field of ["active", "stale"]) expect(values(found.priceFeeds, field)).toEqual([false, true]);
  expect(values(found.priceFeeds, "historyComplete")).toEqual([true]);
  expect(values(found.smartWallets, "reachableWithValidKyc")).toEqual([false, true]);
  expect(values(found.proposals, "state")).toEqual(["ACTIVE", "DEFEATED", "EXECUTED"]);

  const [dividend] = found.distributions.nodes;
  expect(dividend).toMatchObject({ allocatedAmount: dividend.amount, coverage: { mismatchedHolders: 0 } });
  expect(Number(dividend.coverage.share)).toBeGreaterThan(0.5);
});

it("answers every example in the manual", async () => {
  const manual = readFileSync(new URL("../../docs/families.md", import.meta.url), "utf8");
  const examples = Array.from(manual.matchAll(/```graphql\n(.*?)```/gs), (match) => match[1]);
  expect(examples).not.toHaveLength(0);
  for (const example of examples) {
    const [root] = Object.values<Json>(await stack.query(example));
    expect(root.nodes, example).not.toHaveLength(0);
  }
});
