import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeCursor, encodeCursor, maxConfirmations, withConfirmations } from "./cursor.ts";

const position = fc.record({
  epoch: fc
    .uint8Array({ minLength: 9, maxLength: 9 })
    .map((bytes) => Buffer.from(bytes).toString("base64url")),
  seq: fc.integer({ min: 0, max: 10 ** 14 }),
  confirmations: fc.nat(maxConfirmations),
  floor: fc.integer({ min: 0, max: 10 ** 14 }),
});

test("a cursor is safe in a URL and an SSE id, and reads back as its position", () => {
  fc.assert(
    fc.property(position, (given) => {
      expect(encodeCursor(given)).toMatch(/^[\w-]+$/);
      expect(decodeCursor(encodeCursor(given))).toEqual(given);
    }),
    { seed: 1 },
  );
});

test("other text is refused with a code", () => {
  const refused = expect.objectContaining({ code: "INVALID_CURSOR" });
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: "binary" }), fc.base64String()), (text) => {
      expect(() => decodeCursor(text)).toThrow(refused);
    }),
    { seed: 1 },
  );
});

test("a reader that begins to wait for confirmations is owed the retractions of all that it has", () => {
  const eager = { epoch: "abcdefghijkl", seq: 7, confirmations: 0, floor: 0 };
  expect(withConfirmations(eager, 3)).toEqual({ ...eager, confirmations: 3, floor: 7 });
  expect(() => withConfirmations({ ...eager, confirmations: 3 }, 0)).toThrow("confirmations: 3");
});
