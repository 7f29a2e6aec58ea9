import { Kind, type ValueNode } from "graphql";
import { getAddress, type Hex } from "viem";
import { CodedError } from "../../core/errors.ts";
import { builder } from "./builder.ts";

// No message here repeats the value: a name pasted into the wrong argument would end up in a log.
function refuse(message: string): never {
  throw new CodedError("BAD_USER_INPUT", message);
}

export function parseAddress(value: unknown): Hex {
  if (typeof value !== "string" || !/^0x[0-9a-f]{40}$/i.test(value)) {
    refuse("An address is 0x and 40 hexadecimal digits.");
  }
  const digits = value.slice(2);
  const address: Hex = `0x${digits.toLowerCase()}`;
  const mixedCase = digits !== digits.toLowerCase() && digits !== digits.toUpperCase();
  if (mixedCase && getAddress(address).slice(2) !== digits) {
    refuse("The address has a wrong mixed-case checksum (EIP-55). Check it for a typing mistake.");
  }
  return address;
}

const maxBytes = 8192;

export function parseBytes(value: unknown): Hex {
  if (typeof value !== "string" || value.length > 2 + 2 * maxBytes || !/^0x([0-9a-f]{2})*$/i.test(value)) {
    refuse(`Bytes are 0x and an even number of hexadecimal digits, ${maxBytes} bytes at most.`);
  }
  return value.toLowerCase() as Hex;
}

export function parseBigInt(value: unknown): string {
  // Past 2^53 a JSON number has already lost digits.
  const text = Number.isSafeInteger(value) ? String(value) : value;
  if (typeof text !== "string" || !/^-?\d{1,78}$/.test(text)) {
    refuse("A BigInt is a whole number of at most 78 digits, written as a string.");
  }
  return BigInt(text).toString();
}

export function parseDecimal(value: unknown): string {
  const text = Number.isSafeInteger(value) ? String(value) : value;
  if (typeof text !== "string" || !/^-?\d{1,78}(\.\d{1,78})?$/.test(text)) {
    refuse('A Decimal is a string such as "101.25", with at most 78 digits on each side of the point.');
  }
  return text;
}

const dateTime = /^(\d{4}-\d\d-\d\d)(T([01]\d|2[0-3]):\d\d(:\d\d(\.\d{1,9})?)?(Z|[+-]\d\d:\d\d))?$/;

export function parseDateTime(value: unknown): Date {
  const day = typeof value === "string" ? dateTime.exec(value)?.[1] : undefined;
  const time = new Date(day ? String(value) : Number.NaN);
  // Date would roll 30 February over into March.
  if (!day || Number.isNaN(time.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    refuse("A DateTime is ISO 8601 with a zone, such as 2026-03-31T17:00:00Z, or a date, meaning 00:00 UTC.");
  }
  return time;
}

/** Contracts take any uint256 as a time, and use the largest for "never". */
const lastSecond = Date.UTC(9999, 11, 31, 23, 59, 59) / 1000;

export function formatDateTime(value: Date | number | string): string {
  return (value instanceof Date ? value : new Date(Math.min(Number(value), lastSecond) * 1000)).toISOString();
}

/** Reads an unquoted number from its digits, so that it never passes through a float. */
function literalText(node: ValueNode): string | undefined {
  return node.kind === Kind.STRING || node.kind === Kind.INT || node.kind === Kind.FLOAT
    ? node.value
    : undefined;
}

builder.scalarType("Address", {
  description:
    "An EVM address. Accepted in any letter case, where mixed case must be a valid checksum. Returned in lower case.",
  serialize: (value) => value,
  parseValue: parseAddress,
});

builder.scalarType("Bytes", {
  description: "Bytes as 0x and hexadecimal digits. Returned in lower case.",
  serialize: (value) => value,
  parseValue: parseBytes,
});

builder.scalarType("BigInt", {
  description: "A whole number as a decimal string. Token amounts are in the token's smallest unit.",
  serialize: String,
  parseValue: parseBigInt,
  parseLiteral: (node) => parseBigInt(literalText(node)),
});

builder.scalarType("Decimal", {
  description: "A decimal number as a string, never a float.",
  serialize: (value) => (value.includes(".") ? value.replace(/\.?0+$/, "") : value),
  parseValue: parseDecimal,
  parseLiteral: (node) => parseDecimal(literalText(node)),
});

builder.scalarType("DateTime", {
  description:
    "A time in ISO 8601, returned in UTC. A bare date means 00:00 UTC. A chain time past the year 9999 reads as its last second.",
  serialize: formatDateTime,
  parseValue: parseDateTime,
});
