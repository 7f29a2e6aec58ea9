import { expect, test } from "vitest";
import type { Suite } from "./facts.ts";
import { flatten, setupTree } from "./tree.ts";

const ready: Suite = {
  token: "0x01",
  is_security: true,
  initialized: true,
  paused: false,
  registry: "0x02",
  storage: "0x03",
  topics_registry: "0x04",
  issuers_registry: "0x05",
  compliance: "0x06",
  topics: ["1"],
  covered_topics: ["1"],
  storage_bound: true,
  token_has_agent: true,
  registry_has_agent: true,
  modules: [{ address: "0x07", name: null, unset: false }],
  billboards: [{ address: "0x08", paused: false }],
  ownerless: [],
  older: [],
};

function unfinished(suite: Partial<Suite>, indexFailed = false) {
  const steps = flatten(setupTree({ ...ready, ...suite }, [], indexFailed));
  return Object.fromEntries(
    steps.filter(({ status }) => status !== "COMPLETED").map(({ id, status }) => [id, status]),
  );
}

test.each<[Partial<Suite>, object]>([
  [{ ownerless: ["0x01", "0x04"] }, {}],
  [{ storage_bound: false }, { registries: "IN_PROGRESS", "registries/storage": "PENDING" }],
  [{ storage_bound: false, older: ["0x03"] }, {}],
  [
    { topics: null },
    { registries: "FAILED", "registries/topics": "FAILED", topics: "PENDING", issuers: "PENDING" },
  ],
  [
    { token_has_agent: false, ownerless: ["0x01"] },
    { agents: "FAILED", "agents/token": "FAILED" },
  ],
  [
    { token_has_agent: false, ownerless: ["0x01"], older: ["0x01"] },
    { agents: "IN_PROGRESS", "agents/token": "PENDING" },
  ],
  [{ billboards: [{ address: "0x08", paused: true }] }, { billboard: "IN_PROGRESS" }],
])("%j", (suite, expected) => expect(unfinished(suite)).toEqual(expected));

test("a halted index fails what is left, and nothing that is done", () => {
  expect(unfinished({ paused: true }, true)).toEqual({ unpaused: "FAILED" });
  expect(unfinished({}, true)).toEqual({});
});
