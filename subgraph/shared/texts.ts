import { Address, Bytes } from "@graphprotocol/graph-ts";
import { Bytes32Views } from "../../generated/TokenSource/Bytes32Views";
import { spend } from "./calls";

function withoutPadding(word: Bytes): Bytes {
  let end = word.length;
  while (end > 0 && word[end - 1] == 0) end--;
  return Bytes.fromUint8Array(word.slice(0, end));
}

/** graph-node drops NUL from text, which would make two symbols one. It becomes U+2400, the sign for it. */
export function textOf(bytes: Bytes | null): string | null {
  if (bytes === null) return null;
  // Some tokens copy a bytes32 into a string, padding and all.
  const source = bytes.length == 32 ? withoutPadding(bytes) : bytes;
  const text = new Uint8Array(source.length * 3);
  let end = 0;
  for (let i = 0; i < source.length; i++) {
    if (source[i] != 0) {
      text[end++] = source[i];
    } else {
      text[end++] = 0xe2;
      text[end++] = 0x90;
      text[end++] = 0x80;
    }
  }
  return Bytes.fromUint8Array(text.slice(0, end)).toString();
}

/** Some older tokens return a zero-padded bytes32 where the standard has a string. */
export function fromBytes32(word: Bytes): Bytes | null {
  const bytes = withoutPadding(word);
  return bytes.length == 0 ? null : bytes;
}

// The second form of each view takes the string as `bytes`, which has the same encoding and loses nothing.

export function readNameBytes(contract: Bytes): Bytes | null {
  spend();
  const views = Bytes32Views.bind(Address.fromBytes(contract));
  const text = views.try_name1();
  if (!text.reverted) return text.value;
  const word = views.try_name();
  return word.reverted ? null : fromBytes32(word.value);
}

export function readSymbolBytes(contract: Bytes): Bytes | null {
  spend();
  const views = Bytes32Views.bind(Address.fromBytes(contract));
  const text = views.try_symbol1();
  if (!text.reverted) return text.value;
  const word = views.try_symbol();
  return word.reverted ? null : fromBytes32(word.value);
}

export function readName(contract: Bytes): string | null {
  return textOf(readNameBytes(contract));
}

export function readSymbol(contract: Bytes): string | null {
  return textOf(readSymbolBytes(contract));
}
