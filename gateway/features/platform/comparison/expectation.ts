import { type Hex, hexToBigInt, numberToHex, size, slice, toFunctionSelector } from "viem";
import type { ComparedField } from "../../register/verification/index.ts";
import type { Call } from "./batch.ts";

/** Gives a contract's answer in the form that the index has it, or undefined if the answer is malformed. */
export type Decode = (answer: Hex) => string | null | undefined;

/** One value of the index, and the call that confirms it. */
export interface Expectation {
  field: ComparedField;
  account?: Hex;
  offer?: Hex;
  call: Call;
  decode: Decode;
  /** Undefined where the index says that it does not know. */
  indexed: string | null | undefined;
  /** Whether a contract may lack the function, or refuse the call, without putting the index in doubt. */
  optional?: boolean;
}

const selectors = new Map<string, Hex>();

/** A call whose arguments each fill one word: `callOf(token, "balanceOf(address)", wallet)`. */
export function callOf(to: Hex, signature: string, ...args: (Hex | bigint)[]): Call {
  if (!selectors.has(signature)) selectors.set(signature, toFunctionSelector(signature));
  const words = args.map((arg) => BigInt(arg).toString(16).padStart(64, "0"));
  return { to, data: `${selectors.get(signature) as Hex}${words.join("")}` };
}

/** The number in one word of an answer. */
export function wordAt(answer: Hex, index: number): bigint | undefined {
  return size(answer) < 32 * index + 32 ? undefined : hexToBigInt(slice(answer, 32 * index, 32 * index + 32));
}

/** Decodes one word of an answer. */
export function word(index: number, show: (value: bigint) => string | null | undefined): Decode {
  return (answer) => {
    const value = wordAt(answer, index);
    return value === undefined ? undefined : show(value);
  };
}

export const amountAt = (index: number): Decode => word(index, String);

export const addressAt = (index: number): Decode =>
  word(index, (value) => (value < 2n ** 160n ? numberToHex(value, { size: 20 }) : undefined));

export const amount = amountAt(0);

export const flag = word(0, (value) => String(value !== 0n));

/** As the mappings store it: without a bytes32's padding, and with NUL, which PostgreSQL refuses, as its sign. */
function textOf(bytes: Buffer): string {
  const text = bytes.toString("utf8");
  return (bytes.length === 32 ? text.replace(/\0+$/, "") : text).replaceAll("\0", "\u2400");
}

/** A string, or the bytes32 that some older tokens have in its place. */
export const text: Decode = (answer) => {
  const bytes = Buffer.from(answer.slice(2), "hex");
  if (bytes.length === 32) return textOf(bytes) || undefined;
  const start = Number(wordAt(answer, 0)) + 32;
  if (!(start <= bytes.length)) return undefined;
  const end = start + Number(hexToBigInt(slice(answer, start - 32, start)));
  return end <= bytes.length ? textOf(bytes.subarray(start, end)) : undefined;
};
