import fc from "fast-check";
import { getAddress, toHex } from "viem";
import { describe, expect, test } from "vitest";
import {
  formatDateTime,
  parseAddress,
  parseBigInt,
  parseBytes,
  parseDateTime,
  parseDecimal,
} from "./scalars.ts";

const seeded = { seed: 3643 };
const address = fc.uint8Array({ minLength: 20, maxLength: 20 }).map((bytes) => toHex(bytes));

describe("Address", () => {
  test("lower case, upper case and a checksum all give the lower-case address", () => {
    fc.assert(
      fc.property(address, (lower) => {
        const spellings = [lower, `0x${lower.slice(2).toUpperCase()}`, getAddress(lower)];
        expect(spellings.map(parseAddress)).toEqual([lower, lower, lower]);
      }),
      seeded,
    );
  });

  test("one letter in the wrong case is a checksum error", () => {
    fc.assert(
      fc.property(address, (lower) => {
        const checksummed = getAddress(lower);
        fc.pre(/[A-F].*[A-F]/.test(checksummed));
        expect(() => parseAddress(checksummed.replace(/[A-F]/, (letter) => letter.toLowerCase()))).toThrow(
          /checksum/,
        );
      }),
      seeded,
    );
  });

  test.each([
    "",
    "0x",
    `0x${"a".repeat(39)}`,
    `0x${"a".repeat(41)}`,
    `0x${"a".repeat(40)}\n`,
    "a".repeat(40),
    7,
    null,
  ])("refuses %j", (value) => expect(() => parseAddress(value)).toThrow("40 hexadecimal digits"));
});

describe("BigInt", () => {
  test("keeps every digit of any 256-bit number", () => {
    fc.assert(
      fc.property(fc.bigInt(-(2n ** 256n), 2n ** 256n), (value) => parseBigInt(`${value}`) === `${value}`),
      seeded,
    );
  });

  test.each(["1.5", "1e3", "0x10", "", " 1", "9".repeat(79), 2 ** 53, 0.5])("refuses %j", (value) => {
    expect(() => parseBigInt(value)).toThrow("whole number");
  });
});

test.each([0.1, "1e3", ".5", "NaN", `0.${"1".repeat(79)}`])("Decimal refuses %j", (value) => {
  expect(() => parseDecimal(value)).toThrow("A Decimal");
});

test("Bytes takes whole bytes up to its limit", () => {
  expect(parseBytes(`0x${"AB".repeat(8192)}`)).toBe(`0x${"ab".repeat(8192)}`);
  expect(() => parseBytes(`0x${"ab".repeat(8193)}`)).toThrow("8192 bytes at most");
  expect(() => parseBytes("0xabc")).toThrow("even number");
});

describe("DateTime", () => {
  test("reads back what it writes", () => {
    const times = fc.date({ min: new Date(0), max: new Date("9999-12-31"), noInvalidDate: true });
    fc.assert(
      fc.property(times, (time) => parseDateTime(formatDateTime(time)).getTime() === time.getTime()),
      seeded,
    );
  });

  test("honours an offset, and takes a bare date as midnight UTC", () => {
    expect(parseDateTime("2026-03-31T23:30:00-02:00").toISOString()).toBe("2026-04-01T01:30:00.000Z");
    expect(parseDateTime("2026-03-31").toISOString()).toBe("2026-03-31T00:00:00.000Z");
  });

  test.each([
    "2026-02-30",
    "2026-13-01",
    "2026-03-31T12:00:00",
    "31/03/2026",
    "2026-03-31T24:00:00Z",
    1774915200,
  ])("refuses %j", (value) => expect(() => parseDateTime(value)).toThrow("ISO 8601"));

  test("an expiry of the largest uint256 is still a date", () => {
    expect(formatDateTime(`${2n ** 256n - 1n}`)).toBe("9999-12-31T23:59:59.000Z");
  });
});
