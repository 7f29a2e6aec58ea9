import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeCursor, encodeCursor } from "./cursor.ts";

const seeded = { seed: 3643 };
const position = fc.record({ value: fc.string({ unit: "grapheme" }), key: fc.string() });

test("a cursor is safe in a URL and gives its position back", () => {
  fc.assert(
    fc.property(position, (at) => {
      const cursor = encodeCursor("Holding/BALANCE_DESC", at);
      expect(cursor).toMatch(/^[\w-]+$/);
      expect(decodeCursor("Holding/BALANCE_DESC", cursor)).toEqual(at);
    }),
    seeded,
  );
});

test("a cursor of another list or order is refused", () => {
  const cursor = encodeCursor("Holding/BALANCE_DESC", { value: "1", key: "2" });
  expect(() => decodeCursor("Holding/BALANCE_ASC", cursor)).toThrow("not a cursor of this list");
  expect(() => decodeCursor("Transfer/BALANCE_DESC", cursor)).toThrow("not a cursor of this list");
});

test("anything else is refused with the same error", () => {
  const encodedJson = fc.json().map((json) => Buffer.from(json).toString("base64url"));
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.base64String(), encodedJson), (text) => {
      expect(() => decodeCursor("Holding/BALANCE_DESC", text)).toThrow("not a cursor of this list");
    }),
    seeded,
  );
});
