import { BigInt, Bytes, crypto } from "@graphprotocol/graph-ts";
import { uint256Bytes } from "../shared/ids";
import { bitOf, Field, Residue } from "./field";

// graph-node offers mappings no ecrecover. All that this handles is public, so it need not run in constant time.

// secp256k1: y^2 = x^3 + 7.
const PRIME = "0xfffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2f";
const ORDER = "0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141";
const GENERATOR_X = "0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798";
const GENERATOR_Y = "0x483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8";
const B = 7;

function numberOf(bigEndian: Uint8Array): BigInt {
  return BigInt.fromUnsignedBytes(Bytes.fromUint8Array(bigEndian.slice(0).reverse()));
}

function constant(hex: string): BigInt {
  return numberOf(Bytes.fromHexString(hex));
}

/** In projective coordinates. A zero `z` is the point at infinity. */
class Point {
  constructor(
    public x: Residue,
    public y: Residue,
    public z: Residue,
  ) {}
}

class Curve {
  private xx: Residue = new Residue();
  private yy: Residue = new Residue();
  private zz: Residue = new Residue();
  private xy: Residue = new Residue();
  private xz: Residue = new Residue();
  private yz: Residue = new Residue();
  private above: Residue = new Residue();
  private below: Residue = new Residue();
  private term: Residue = new Residue();

  constructor(public field: Field) {}

  point(x: BigInt, y: BigInt, z: i32 = 1): Point {
    return new Point(this.field.encode(x), this.field.encode(y), this.field.encode(BigInt.fromI32(z)));
  }

  /** Null if the curve has no point at `x`. */
  pointAt(x: BigInt, odd: bool): Point | null {
    const field = this.field;
    const square = field.reduce(x.pow(3).plus(BigInt.fromI32(B)));
    const y = field.power(square, field.prime.plus(BigInt.fromI32(1)).div(BigInt.fromI32(4)));
    if (field.reduce(y.times(y)).notEqual(square)) return null;
    return this.point(x, bitOf(uint256Bytes(y), 0) == i32(odd) ? y : y.neg());
  }

  /** out = a * b + k * c * d */
  @inline
  private twoProducts(out: Residue, a: Residue, b: Residue, k: i64, c: Residue, d: Residue): void {
    this.field.multiply(this.term, c, d);
    this.field.multiply(out, a, b);
    out.setSum(out, k, this.term);
  }

  /** Adds `q` to `p`, by the complete formula of Renes, Costello and Batina, which has no special cases. */
  add(p: Point, q: Point): void {
    this.field.multiply(this.xx, p.x, q.x);
    this.field.multiply(this.yy, p.y, q.y);
    this.field.multiply(this.zz, p.z, q.z);
    this.twoProducts(this.xy, p.x, q.y, 1, q.x, p.y);
    this.twoProducts(this.xz, p.x, q.z, 1, q.x, p.z);
    this.twoProducts(this.yz, p.y, q.z, 1, q.y, p.z);
    this.above.setSum(this.yy, 3 * B, this.zz);
    this.below.setSum(this.yy, -3 * B, this.zz);
    this.twoProducts(p.x, this.xy, this.below, -3 * B, this.yz, this.xz);
    this.twoProducts(p.y, this.above, this.below, 9 * B, this.xx, this.xz);
    this.twoProducts(p.z, this.yz, this.above, 3, this.xx, this.xy);
  }

  infinity(): Point {
    return this.point(BigInt.zero(), BigInt.fromI32(1), 0);
  }

  /** a * p + b * q, in one pass over the bits of both. */
  combine(a: Bytes, p: Point, b: Bytes, q: Point): Point {
    const both = this.infinity();
    this.add(both, p);
    this.add(both, q);
    const sum = this.infinity();
    for (let bit = 255; bit >= 0; bit--) {
      this.add(sum, sum);
      if (bitOf(a, bit)) this.add(sum, bitOf(b, bit) ? both : p);
      else if (bitOf(b, bit)) this.add(sum, q);
    }
    return sum;
  }
}

/** The signer as ONCHAINID's `getRecoveredAddress` finds it, which lets v be 0 or 1 and s be high. Null for none. */
export function recoverSigner(digest: Bytes, signature: Bytes): Bytes | null {
  if (signature.length != 65) return null;
  const parity = signature[64] < 27 ? signature[64] : signature[64] - 27;
  const r = numberOf(signature.subarray(0, 32));
  const s = numberOf(signature.subarray(32, 64));
  const order = constant(ORDER);
  if (parity > 1 || r.isZero() || s.isZero() || r.ge(order) || s.ge(order)) return null;

  const field = new Field(constant(PRIME));
  const curve = new Curve(field);
  const nonce = curve.pointAt(r, parity == 1);
  if (nonce == null) return null;

  const scalars = new Field(order);
  const overR = scalars.invert(r);
  const key = curve.combine(
    uint256Bytes(scalars.reduce(numberOf(digest).neg().times(overR))),
    curve.point(constant(GENERATOR_X), constant(GENERATOR_Y)),
    uint256Bytes(scalars.reduce(s.times(overR))),
    nonce,
  );
  const overZ = field.invert(field.decode(key.z));
  if (overZ.isZero()) return null;
  const x = uint256Bytes(field.reduce(field.decode(key.x).times(overZ)));
  const y = uint256Bytes(field.reduce(field.decode(key.y).times(overZ)));
  return Bytes.fromUint8Array(crypto.keccak256(x.concat(y)).slice(12));
}
