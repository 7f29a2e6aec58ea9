import { readFileSync } from "node:fs";
import fc from "fast-check";
import { buildSchema, parse, validate } from "graphql";
import { expect, test } from "vitest";
import { plans } from "./plan.ts";
import { questions } from "./questions.ts";
import { formatFigure } from "./report.ts";
import { requireSameAnswers, timeInTurns } from "./sample.ts";
import { percentile, range, spreadOf } from "./statistics.ts";

test("a percentile is the least sample that covers its share", () => {
  expect(spreadOf(range(200).reverse())).toEqual({ median: 99, p95: 189, samples: 200 });
  expect(() => percentile([], 50)).toThrow("no samples");
  fc.assert(
    fc.property(fc.array(fc.nat(), { minLength: 1 }), fc.integer({ min: 1, max: 100 }), (values, rank) => {
      const found = percentile(values, rank);
      const share = (keep) => values.filter(keep).length * 100;
      expect(share((value) => value <= found)).toBeGreaterThanOrEqual(rank * values.length);
      expect(share((value) => value < found)).toBeLessThan(rank * values.length);
    }),
    { seed: 1 },
  );
});

test("one differing answer fails a comparison", async () => {
  const gateway = async (variant) => ({ nodes: [{ balance: `${variant}` }] });
  await requireSameAnswers("holders", { gateway, baseline: gateway });
  let asked = 0;
  const baseline = async (variant) => gateway(++asked === 7 ? -1 : variant);
  await expect(requireSameAnswers("holders", { gateway, baseline })).rejects.toThrow(
    "holders: baseline and gateway give different answers",
  );
});

test("the sides take turns to go first, and never repeat a question", async () => {
  const calls = [];
  const side = (name) => async (variant) => calls.push({ name, variant });
  const { a, b } = await timeInTurns({ a: side("a"), b: side("b") }, 4);
  expect([a.samples, b.samples]).toEqual([4, 4]);
  expect(calls.map(({ name }) => name).join("")).toBe("abbaabbaabba");
  expect(new Set(calls.map(({ name, variant }) => name + variant)).size).toBe(calls.length);
});

test("a missed target is reported as missed", () => {
  const line = (value, target) => formatFigure({ name: "x", value, unit: "ms", target, details: {} });
  expect(line(51, { atMost: 50 })).toBe("x: 51 ms  MISSED: at most 50");
  expect(line(2.9, { atLeast: 3 })).toContain("MISSED");
  expect(line(3, { atLeast: 3 })).toContain("met");
});

test("every question fits the gateway's schema", async () => {
  const schema = buildSchema(readFileSync("gateway/schema.graphql", "utf8"));
  const facts = { token: "0x", size: plans.tiny.register, recordBlocks: [1] };
  const query = async (document) => {
    expect(validate(schema, parse(document))).toEqual([]);
    return { token: { list: { pageInfo: { hasNextPage: false } } } };
  };
  for (const question of Object.values(questions)) await question(query, facts)(1);
  expect.assertions(Object.keys(questions).length + 2);
});
