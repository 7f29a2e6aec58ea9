import fc from "fast-check";
import { expect, test } from "vitest";
import { Cursors } from "./cursor.ts";
import { maxConfirmations, withConfirmations } from "./journal-position.ts";

const cursorsUnder = (byte: number) => new Cursors(Buffer.alloc(32, byte).toString("base64"));
const cursors = cursorsUnder(1);
const start = { epoch: "abcdefghijkl", seq: 0, confirmations: 0, floor: 0 };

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
      expect(cursors.seal(given)).toMatch(/^[\w-]+$/);
      expect(cursorsUnder(1).open(cursors.seal(given))).toEqual(given);
    }),
    { seed: 1 },
  );
});

test("cursors have one length and never repeat, so they do not tell whether the journal has moved", () => {
  fc.assert(
    fc.property(position, (given) => {
      expect(cursors.seal(given)).toHaveLength(cursors.seal(start).length);
      expect(cursors.seal(given)).not.toBe(cursors.seal(given));
      expect(Buffer.from(cursors.seal(given), "base64url").includes(given.epoch)).toBe(false);
    }),
    { seed: 1 },
  );
});

test("a cursor from another database says to resynchronise", () => {
  expect(() => cursorsUnder(2).open(cursors.seal(start))).toThrow(
    expect.objectContaining({ code: "RESYNC_REQUIRED" }),
  );
});

test("an event's id is the same on every gateway, and cannot be worked out without the secret", () => {
  const id = cursors.eventId(start.epoch, 7);
  expect(cursorsUnder(1).eventId(start.epoch, 7)).toBe(id);
  expect([cursors.eventId(start.epoch, 8), cursorsUnder(2).eventId(start.epoch, 7)]).not.toContain(id);
});

test("other text is refused with a code", () => {
  const refused = expect.objectContaining({ code: "INVALID_CURSOR" });
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: "binary" }), fc.base64String()), (text) => {
      expect(() => cursors.open(text)).toThrow(refused);
    }),
    { seed: 1 },
  );
});

test("a reader that begins to wait for confirmations is owed the retractions of all that it has", () => {
  const eager = { epoch: "abcdefghijkl", seq: 7, confirmations: 0, floor: 0 };
  expect(withConfirmations(eager, 3)).toEqual({ ...eager, confirmations: 3, floor: 7 });
  expect(() => withConfirmations({ ...eager, confirmations: 3 }, 0)).toThrow("confirmations: 3");
});
