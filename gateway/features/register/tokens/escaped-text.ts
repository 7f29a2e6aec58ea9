import { isUtf8 } from "node:buffer";
import type { Hex } from "viem";

/** Controls, invisible marks, characters that turn the text around, and every space but the plain one. */
const unprintable = /[\\\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/u;

function escapeCharacter(character: string, atEnd: boolean): string {
  if (!unprintable.test(character) || (character === " " && !atEnd)) return character;
  return character === "\\" ? "\\\\" : `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** A contract's text with all that cannot be seen spelt out. Different bytes never give the same result. */
export function escapedText(hex: Hex): string {
  const bytes = Buffer.from(hex.slice(2), "hex");
  let text = "";
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((size) => isUtf8(bytes.subarray(at, at + size)));
    const end = at + (length ?? 1);
    text += length
      ? escapeCharacter(bytes.toString("utf8", at, end), at === 0 || end === bytes.length)
      : `\\x${bytes.toString("hex", at, end)}`;
    at = end;
  }
  return text;
}
