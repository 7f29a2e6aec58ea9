import fc from "fast-check";
import { formatUnits, maxUint256 } from "viem";
import { describe, expect, test } from "vitest";
import { formatDecimal, formatShare, placesFor, toDecimal, toUnits } from "./amounts.ts";
import { countryName } from "./countries.ts";
import { safeUrl, tame } from "./text.ts";

const seed = 20;
const units = fc.bigInt({ min: 0n, max: maxUint256 });
const decimals = fc.integer({ min: 0, max: 90 });

describe("amounts", () => {
  test("every uint256 is written as viem writes it, and read back exactly", () => {
    fc.assert(
      fc.property(units, decimals, (value, places) => {
        expect(toDecimal(value, places)).toBe(formatUnits(value, places));
        expect(toUnits(toDecimal(value, places), places)).toBe(value);
      }),
      { seed },
    );
  });

  test("a figure never overstates, and says when it is cut", () => {
    fc.assert(
      fc.property(units, decimals, (value, places) => {
        const { text, cut } = formatDecimal(toDecimal(value, places), 2);
        const shown = toUnits(text.replaceAll(",", ""), places) as bigint;
        expect(shown).toBeLessThanOrEqual(value);
        expect((value - shown) * 100n).toBeLessThan(10n ** BigInt(places));
        expect(cut).toBe(shown !== value);
      }),
      { seed },
    );
  });

  test("thousands are grouped, in a crossed book's negative spread too", () => {
    expect(formatDecimal("9007199254740993.5", 2).text).toBe("9,007,199,254,740,993.50");
    expect(formatDecimal(toDecimal(-1234500n, 4)).text).toBe("-123.45");
  });

  test.each(["", "1,5", "1,000", "-1", "1e3", ".5", "1.", "0x10", "1.001"])(
    "%j is no amount of two places",
    (text) => {
      expect(toUnits(text, 2)).toBeNull();
    },
  );

  test("a share reads 0% or 100% only when it is that", () => {
    const shares = ["0", "0.000000000000000001", "0.333333333333333333", "0.66666", "0.999999", "1"];
    expect(shares.map(formatShare)).toEqual(["0.00%", "<0.01%", "33.33%", "66.67%", ">99.99%", "100.00%"]);
  });

  test("small prices get the places that they need", () => {
    const columns = [["100"], ["101.255555"], ["1.2345678", "1.5"], ["0.000000123456789"]];
    expect(columns.map(placesFor)).toEqual([2, 2, 4, 11]);
  });
});

describe("hostile text", () => {
  test("direction controls and invisible characters become visible", () => {
    expect(tame("USD\u202eC\u200b\u3164\n")).toBe("USD\ufffdC\ufffd\ufffd\ufffd");
  });

  test("ordinary names in any script are left alone", () => {
    for (const name of ["Société Générale", "日本国債", "صكوك", "Vie\u0323\u0302t"])
      expect(tame(name)).toBe(name);
  });

  test("stacked accents are cut down", () => {
    expect(tame(`a${"\u0301".repeat(30)}`)).toBe("a\u0301\u0301");
  });

  test("any text comes out short and free of controls", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary", maxLength: 300, size: "max" }), (text) => {
        expect([...tame(text, 20)].length).toBeLessThanOrEqual(20);
        expect(tame(text, 20)).not.toMatch(/[\p{Cc}\p{Cf}\p{Cs}]/u);
      }),
      { seed },
    );
  });

  test.each([
    "javascript:alert(1)",
    " javascript:alert(1)//https://a.example",
    "data:text/html,<script>",
    "//a.example",
    "http://a.example",
    "https://bank.example@a.example/",
    "https://b\u0430nk.example/",
  ])("%j is not linked", (uri) => {
    expect(safeUrl(uri)).toBeNull();
  });

  test("a plain HTTPS address is linked", () => {
    expect(safeUrl("https://issuer.example/claims?id=1")).toBe("https://issuer.example/claims?id=1");
  });
});

test("a country is named from either code, and a number that is none stays a number", () => {
  expect([276, "DE", 40, 0, 999].map(countryName)).toEqual([
    "Germany",
    "Germany",
    "Austria",
    "Code 0",
    "Code 999",
  ]);
});
