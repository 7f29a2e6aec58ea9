import fc from "fast-check";
import { concat, type Hex, hexToBigInt, recoverAddress, size, slice, toHex } from "viem";
import { privateKeyToAddress, sign } from "viem/accounts";
import { expect, test } from "vitest";
import { loadFunction } from "./test-support/matchstick.ts";

const recoverSigner = loadFunction("subgraph/tests/recover-signer.ts", "recoverSigner");

const order = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;
const generatorX = 0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798n;
const word = (value: bigint) => toHex(value, { size: 32 });
const signatureOf = (r: bigint, s: bigint, v: number) => concat([word(r), word(s), toHex(v, { size: 1 })]);
const anyWord = fc.bigInt(0n, 2n ** 256n - 1n);

async function byViem(hash: Hex, signature: Hex) {
  return (await recoverAddress({ hash, signature }).catch(() => null))?.toLowerCase() ?? null;
}

test("a signer is recovered from each of the four encodings that ONCHAINID accepts", async () => {
  for (const [key, digest] of fc.sample(fc.tuple(fc.bigInt(1n, order - 1n), anyWord), {
    seed: 15,
    numRuns: 25,
  })) {
    const signed = await sign({ hash: word(digest), privateKey: word(key) });
    const [r, s, parity] = [hexToBigInt(signed.r), hexToBigInt(signed.s), signed.yParity as number];
    for (const base of [0, 27])
      for (const signature of [
        signatureOf(r, s, base + parity),
        signatureOf(r, order - s, base + 1 - parity),
      ])
        expect(recoverSigner(word(digest), signature)).toBe(privateKeyToAddress(word(key)).toLowerCase());
  }
});

test("any 65 bytes give the signer that viem finds, or none", async () => {
  // With the generator as nonce, these also add a point to itself and to its negative, and end at infinity.
  const edge = fc.constantFrom(0n, 1n, 2n, order - 1n, order, order + 1n, 2n ** 256n - 1n, generatorX);
  const number = fc.oneof(anyWord, edge);
  const samples = fc.sample(fc.tuple(number, number, number, fc.constantFrom(0, 1, 27, 28, 2, 29, 255)), {
    seed: 15,
    numRuns: 400,
  });
  samples.push([1n, generatorX, 1n, 27], [1n, generatorX, 1n, 28], [order - 1n, generatorX, 1n, 28]);
  let found = 0;
  for (const [digest, r, s, v] of samples) {
    const signature = signatureOf(r, s, v);
    const expected = await byViem(word(digest), signature);
    expect(recoverSigner(word(digest), signature), `${digest} ${signature}`).toBe(expected);
    if (expected) found++;
  }
  expect(found).toBeGreaterThan(40);
});

test("a signature of another length has no signer", async () => {
  const signature = await sign({ hash: word(1n), privateKey: word(1n), to: "hex" });
  for (const other of ["0x", slice(signature, 0, 64), concat([signature, "0x00"])] as const)
    expect(recoverSigner(word(1n), other), `${size(other)} bytes`).toBeNull();
});
