import { Address, BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";

export function isZero(address: Bytes): boolean {
  for (let i = 0; i < address.length; i++) if (address[i] != 0) return false;
  return true;
}

export function addressOrNull(address: Address): Bytes | null {
  return isZero(address) ? null : (address as Bytes);
}

/** Big-endian, so that byte order is numeric order. */
export function uint32Bytes(value: i32): Bytes {
  const bytes = new Bytes(4);
  for (let i = 0; i < 4; i++) bytes[i] = u8(value >>> (24 - 8 * i));
  return bytes;
}

/** The ABI encoding of a uint256. A BigInt is little-endian and may end in a sign byte. */
export function uint256Bytes(value: BigInt): Bytes {
  const bytes = new Bytes(32);
  for (let i = 0; i < value.length && i < 32; i++) bytes[31 - i] = value[i];
  return bytes;
}

/** The ABI encoding of an address. */
export function addressWord(address: Bytes): Bytes {
  return new Bytes(12).concat(address);
}

/** Sorts in chain order. */
export function logId(event: ethereum.Event): Bytes {
  return uint32Bytes(event.block.number.toI32()).concat(uint32Bytes(event.logIndex.toI32()));
}

/** The id of something that a contract numbers: an offer, a formula, an item. */
export function numberedId(contract: Bytes, number: BigInt): Bytes {
  return contract.concat(uint256Bytes(number));
}

/** The number that 32 big-endian bytes spell. */
export function uint256From(word: Bytes): BigInt {
  return BigInt.fromUnsignedBytes(Bytes.fromUint8Array(word.slice(0).reverse()));
}

/** Negative if `a` sorts first, as PostgreSQL would have it. */
export function compareBytes(a: Bytes, b: Bytes): i32 {
  for (let i = 0; i < a.length && i < b.length; i++) if (a[i] != b[i]) return i32(a[i]) - i32(b[i]);
  return a.length - b.length;
}
