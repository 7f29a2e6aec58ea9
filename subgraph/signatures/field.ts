import { BigInt, Bytes } from "@graphprotocol/graph-ts";
import { uint256Bytes } from "../shared/ids";

// Montgomery arithmetic modulo a 256-bit prime. A BigInt operation leaves the module and allocates, and graph-node
// charges gas by a host call at every branch. So the two hot operations allocate nothing and have no loop.

const LIMB_BITS = 28;
const LIMB_MASK: i64 = (1 << LIMB_BITS) - 1;
const LIMBS = 10;

/**
 * A number in base 2^28, lowest limb first; the last has the sign. It is not kept below the prime: the 24 spare
 * bits let a factor be a thousand times that, and a product comes out below twice the prime again.
 */
export class Residue {
  l0: i64 = 0;
  l1: i64 = 0;
  l2: i64 = 0;
  l3: i64 = 0;
  l4: i64 = 0;
  l5: i64 = 0;
  l6: i64 = 0;
  l7: i64 = 0;
  l8: i64 = 0;
  l9: i64 = 0;

  /** Becomes a + k * b, for a small k. */
  @inline
  setSum(a: Residue, k: i64, b: Residue): void {
    this.setUncarried(a, k, b);
    this.carry();
  }

  @inline
  setUncarried(a: Residue, k: i64, b: Residue): void {
    this.l0 = a.l0 + k * b.l0;
    this.l1 = a.l1 + k * b.l1;
    this.l2 = a.l2 + k * b.l2;
    this.l3 = a.l3 + k * b.l3;
    this.l4 = a.l4 + k * b.l4;
    this.l5 = a.l5 + k * b.l5;
    this.l6 = a.l6 + k * b.l6;
    this.l7 = a.l7 + k * b.l7;
    this.l8 = a.l8 + k * b.l8;
    this.l9 = a.l9 + k * b.l9;
  }

  /** Divides by 2^28, and takes in a new highest limb. */
  @inline
  shiftDown(highest: i64): void {
    this.l0 = this.l1 + (this.l0 >> LIMB_BITS);
    this.l1 = this.l2;
    this.l2 = this.l3;
    this.l3 = this.l4;
    this.l4 = this.l5;
    this.l5 = this.l6;
    this.l6 = this.l7;
    this.l7 = this.l8;
    this.l8 = this.l9;
    this.l9 = highest;
  }

  @inline
  private carry(): void {
    this.l1 += this.l0 >> LIMB_BITS;
    this.l2 += this.l1 >> LIMB_BITS;
    this.l3 += this.l2 >> LIMB_BITS;
    this.l4 += this.l3 >> LIMB_BITS;
    this.l5 += this.l4 >> LIMB_BITS;
    this.l6 += this.l5 >> LIMB_BITS;
    this.l7 += this.l6 >> LIMB_BITS;
    this.l8 += this.l7 >> LIMB_BITS;
    this.l9 += this.l8 >> LIMB_BITS;
    this.l0 &= LIMB_MASK;
    this.l1 &= LIMB_MASK;
    this.l2 &= LIMB_MASK;
    this.l3 &= LIMB_MASK;
    this.l4 &= LIMB_MASK;
    this.l5 &= LIMB_MASK;
    this.l6 &= LIMB_MASK;
    this.l7 &= LIMB_MASK;
    this.l8 &= LIMB_MASK;
  }
}

/** Bit 0 is the lowest of a big-endian word. */
export function bitOf(word: Bytes, bit: i32): i32 {
  return (load<u8>(word.dataStart + 31 - (bit >> 3)) >> u8(bit & 7)) & 1;
}

/** Of a value from 0 to 2^256. A BigInt is its little-endian bytes, and a limb lies within four of them. */
function limbsOf(value: BigInt): Residue {
  const bytes = new Uint8Array(36);
  memory.copy(bytes.dataStart, value.dataStart, min(value.length, 32));
  const result = new Residue();
  for (let first = 0; first < LIMBS * LIMB_BITS; first += LIMB_BITS)
    result.shiftDown(i64(load<u32>(bytes.dataStart + (first >> 3)) >> u32(first & 7)) & LIMB_MASK);
  return result;
}

export class Field {
  private limbs: Residue;
  /** -1 / prime, modulo 2^28. */
  private cancel: i64 = 1;
  private zero: Residue = new Residue();
  private sum: Residue = new Residue();

  constructor(public prime: BigInt) {
    const limbs = limbsOf(prime);
    this.limbs = limbs;
    // Newton's method doubles the correct bits at each step.
    for (let i = 0; i < 5; i++) this.cancel = (this.cancel * (2 + limbs.l0 * this.cancel)) & LIMB_MASK;
  }

  reduce(value: BigInt): BigInt {
    return value.mod(this.prime).plus(this.prime).mod(this.prime);
  }

  encode(value: BigInt): Residue {
    return limbsOf(this.reduce(value.times(BigInt.fromI32(1 << LIMB_BITS).pow(u8(LIMBS)))));
  }

  decode(residue: Residue): BigInt {
    const plain = new Residue();
    plain.l0 = 1;
    this.multiply(plain, plain, residue);
    const limbs = [
      plain.l9,
      plain.l8,
      plain.l7,
      plain.l6,
      plain.l5,
      plain.l4,
      plain.l3,
      plain.l2,
      plain.l1,
      plain.l0,
    ];
    let value = BigInt.zero();
    for (let i = 0; i < LIMBS; i++)
      value = value.times(BigInt.fromI32(1 << LIMB_BITS)).plus(BigInt.fromI32(i32(limbs[i])));
    return this.reduce(value);
  }

  /** `out` may be one of the factors. */
  multiply(out: Residue, a: Residue, b: Residue): void {
    this.addRow(this.zero, a.l0, b);
    this.addRow(this.sum, a.l1, b);
    this.addRow(this.sum, a.l2, b);
    this.addRow(this.sum, a.l3, b);
    this.addRow(this.sum, a.l4, b);
    this.addRow(this.sum, a.l5, b);
    this.addRow(this.sum, a.l6, b);
    this.addRow(this.sum, a.l7, b);
    this.addRow(this.sum, a.l8, b);
    this.addRow(this.sum, a.l9, b);
    out.setSum(this.sum, 0, this.zero);
  }

  @inline
  private addRow(start: Residue, limb: i64, b: Residue): void {
    const sum = this.sum;
    sum.setUncarried(start, limb, b);
    sum.setUncarried(sum, (sum.l0 * this.cancel) & LIMB_MASK, this.limbs);
    sum.shiftDown(0);
  }

  power(base: BigInt, exponent: BigInt): BigInt {
    const factor = this.encode(base);
    const result = this.encode(BigInt.fromI32(1));
    const bits = uint256Bytes(exponent);
    for (let bit = 255; bit >= 0; bit--) {
      this.multiply(result, result, result);
      if (bitOf(bits, bit)) this.multiply(result, result, factor);
    }
    return this.decode(result);
  }

  invert(value: BigInt): BigInt {
    return this.power(value, this.prime.minus(BigInt.fromI32(2)));
  }
}
