import { Address, BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { assert, describe, test } from "matchstick-as/assembly/index";
import { remainingIn } from "../billboard/fills";
import { claimDigest, claimIdOf } from "../identity/claims";
import { keyOf } from "../identity/keys";
import { listFrom } from "../shared/calls";

const ADDRESS = Address.fromString("0x1111111111111111111111111111111111111111");
const TOPIC = BigInt.fromI32(7);

function digestOf(dataLength: i32): string {
  return claimDigest(ADDRESS, TOPIC, Bytes.fromHexString("0x" + "ab".repeat(dataLength))).toHexString();
}

function stillAsked(amountOut: i32, amountIn: i32, remainingOut: i32): i32 {
  return remainingIn(
    BigInt.fromI32(amountOut),
    BigInt.fromI32(amountIn),
    BigInt.fromI32(remainingOut),
  ).toI32();
}

// The expected hashes are those of encodeAbiParameters and hashMessage in viem.
describe("ONCHAINID hashes", () => {
  test("the key of a wallet", () => {
    assert.stringEquals(
      "0xaafae41182fdefb0af836c3b506e127c7f229f33360c66de1139f4b0316f09d8",
      keyOf(ADDRESS).toHexString(),
    );
  });

  test("the id of a claim", () => {
    assert.stringEquals(
      "0x07315875c131dc1dff59b5eecd3feba7c4eb34f9c8bac4a22e69acd1d04d63c5",
      claimIdOf(ADDRESS, TOPIC).toHexString(),
    );
  });

  test("the signed digest of a claim with no data", () => {
    assert.stringEquals("0xc3f1a2aacb3dd6fcb540ee3b8cace8645bbeecbd8f63dc5c194b9f41b65899cb", digestOf(0));
  });

  test("the signed digest of a claim with exactly one word of data", () => {
    assert.stringEquals("0x6e9e9cff64d67db5d9a89fc00896b9ddaaf4b6c816594335de6eae552c6b6d01", digestOf(32));
  });

  test("the signed digest of a claim with data that needs padding", () => {
    assert.stringEquals("0x1e659965a944ec1929cf3d07b0e1e606a7d966f6959747a2351f6ff2e6627edb", digestOf(33));
  });
});

describe("a partial take", () => {
  test("at an even price leaves a proportional remainder", () => {
    assert.i32Equals(300, stillAsked(10, 500, 6));
  });

  test("rounds the cost up", () => {
    // One of three units of an offer that asks 100 costs 34.
    assert.i32Equals(66, stillAsked(3, 100, 2));
  });

  test("of everything leaves nothing", () => {
    assert.i32Equals(0, stillAsked(3, 100, 0));
  });
});

describe("a list that a contract returns", () => {
  test("is read up to its 200th item", () => {
    assert.i32Equals(200, listFrom<i32>(ethereum.CallResult.fromValue<i32[]>(new Array<i32>(200))).length);
    assert.i32Equals(200, listFrom<i32>(ethereum.CallResult.fromValue<i32[]>(new Array<i32>(201))).length);
  });
});
