import fc from "fast-check";
import { bytesToHex, stringToHex } from "viem";
import { expect, test } from "vitest";
import { escapedText } from "./escaped-text.ts";

test.for([
  ["Müller Fonds 基金", "Müller Fonds 基金"],
  ["A\0B", "A\\u{0}B"],
  ["US\u200bDC", "US\\u{200b}DC"],
  ["\u202eCDSU", "\\u{202e}CDSU"],
  ["\ufeffA\u00a0B\n", "\\u{feff}A\\u{a0}B\\u{a}"],
  ["USDC ", "USDC\\u{20}"],
  ["A\\u{0}B", "A\\\\u{0}B"],
])("%j is %s", ([text, escaped]) => {
  expect(escapedText(stringToHex(text))).toBe(escaped);
});

test("the bytes can be had back from it, UTF-8 or not", () => {
  const unescaped = (text) =>
    Buffer.concat(
      [...text.matchAll(/\\x(..)|\\u\{(\w+)\}|\\?(.)/gsu)].map(([, byte, code, plain]) =>
        byte ? Buffer.from(byte, "hex") : Buffer.from(plain ?? String.fromCodePoint(Number(`0x${code}`))),
      ),
    );
  const texts = fc.string({ unit: "binary" }).map((text) => Buffer.from(text));
  fc.assert(
    fc.property(fc.oneof(fc.uint8Array(), texts), (bytes) => {
      expect(bytesToHex(unescaped(escapedText(bytesToHex(bytes))))).toBe(bytesToHex(bytes));
    }),
    { seed: 1, numRuns: 500 },
  );
});
