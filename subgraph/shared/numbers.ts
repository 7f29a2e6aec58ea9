import { BigInt, ethereum } from "@graphprotocol/graph-ts";

export const UINT8_MAX = 255;
export const UINT16_MAX = 65535;

/** The value if it is at most `max`, else -1. `toI32` would abort, and so halt indexing. */
export function small(value: BigInt, max: i32): i32 {
  for (let i = 3; i < value.length; i++) if (value[i] != 0) return -1;
  let result = 0;
  for (let i = 0; i < value.length && i < 3; i++) result |= i32(value[i]) << (8 * i);
  return result <= max ? result : -1;
}

/** A uint16 log parameter, or -1: graph-node passes on the whole word, whatever the emitter put in it. */
export function uint16Param(event: ethereum.Event, index: i32): i32 {
  return small(event.parameters[index].value.toBigInt(), UINT16_MAX);
}

/** Reads the sign bit, where a comparison would first allocate a zero. */
export function isNegative(value: BigInt): boolean {
  return value.length > 0 && value[value.length - 1] >= 0x80;
}
