import { expect, test } from "vitest";
import { replaced } from "./retention.ts";

/** Stores checks such as "M1" in turn: the status, the block, and a "!" if that block was asked for. */
function store(checks: string): string {
  let stored = [];
  for (const [time, name] of checks.split(" ").entries()) {
    const status = { M: "MATCHES", D: "DIFFERS", U: "UNCHECKED" }[name[0]];
    const block = Number.parseInt(name.slice(1), 10);
    const found = {
      name,
      status,
      block,
      historical: name.endsWith("!"),
      interrupted: name[0] === "U",
      checked_at: new Date(time),
    };
    const old = replaced(found, stored);
    if (old)
      stored = [...stored.filter((row) => !old.includes(row)), found].sort((a, b) => a.block - b.block);
  }
  return stored.map(({ name }) => name).join(" ");
}

test.each([
  ["only the latest of those that match", "M1 M2 M3", "M3"],
  ["both sides of a difference that has passed", "M1 M2 D3 D4 D5 M6 M7 M8", "M2 D3 D5 M6 M8"],
  ["no difference that a check of its own block has cleared", "D3 M3 M4", "M4"],
  ["a difference, through a check that fails", "D3 U4", "D3"],
  ["a difference that a failed check overtook", "M1 U5 D3", "D3"],
  ["a block that was asked for", "M1! M2 M3", "M1! M3"],
  ["no failure to read the past", "M5 U2! U3", "M5"],
])("keeps %s", (_, checks, kept) => {
  expect(store(checks)).toBe(kept);
});
