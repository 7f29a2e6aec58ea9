import { Address, BigInt, Bytes } from "@graphprotocol/graph-ts";
import { assert, describe, newMockEvent, test } from "matchstick-as/assembly/index";
import { isZero, logId, numberedId, uint256Bytes } from "../shared/ids";
import { has, toggled } from "../shared/lists";
import { isNegative, small, UINT8_MAX, UINT16_MAX } from "../shared/numbers";
import { fromBytes32, textOf } from "../shared/texts";

const UINT256_MAX = "115792089237316195423570985008687907853269984665640564039457584007913129639935";

function idAt(block: i32, logIndex: i32): string {
  const event = newMockEvent();
  event.block.number = BigInt.fromI32(block);
  event.logIndex = BigInt.fromI32(logIndex);
  return logId(event).toHexString();
}

function padded(hex: string): Bytes {
  return Bytes.fromHexString(hex.padEnd(66, "0"));
}

describe("ids", () => {
  test("a log's id is its block and index, big-endian", () => {
    assert.stringEquals("0x0121eac000000102", idAt(19000000, 258));
  });

  test("ids sort in chain order across a byte boundary", () => {
    assert.assertTrue(idAt(255, 70000) < idAt(256, 0));
    assert.assertTrue(idAt(256, 255) < idAt(256, 256));
  });

  test("the largest uint256 loses its sign byte and nothing else", () => {
    assert.stringEquals("0x".padEnd(66, "f"), uint256Bytes(BigInt.fromString(UINT256_MAX)).toHexString());
  });

  test("a numbered id is the contract and a whole word", () => {
    const id = numberedId(Bytes.fromHexString("0xabcd"), BigInt.fromI32(128));
    assert.stringEquals("0xabcd" + "80".padStart(64, "0"), id.toHexString());
  });

  test("an address with only its last bit set is not zero", () => {
    assert.assertTrue(isZero(Address.zero()));
    assert.assertTrue(!isZero(Address.fromString("0x0000000000000000000000000000000000000001")));
  });
});

describe("numbers from a contract", () => {
  test("a value at the limit passes", () => {
    assert.i32Equals(255, small(BigInt.fromString("255"), UINT8_MAX));
    assert.i32Equals(65535, small(BigInt.fromString("65535"), UINT16_MAX));
    assert.i32Equals(0, small(BigInt.fromString("0"), UINT8_MAX));
  });

  test("a value past the limit is refused, however its low bytes look", () => {
    assert.i32Equals(-1, small(BigInt.fromString("256"), UINT8_MAX));
    assert.i32Equals(-1, small(BigInt.fromString("4294967314"), UINT8_MAX));
    assert.i32Equals(-1, small(BigInt.fromString(UINT256_MAX), UINT16_MAX));
  });

  test("only a negative number has its sign bit set", () => {
    assert.assertTrue(isNegative(BigInt.fromI32(5).minus(BigInt.fromI32(6))));
    assert.assertTrue(!isNegative(BigInt.fromI32(5).minus(BigInt.fromI32(5))));
    assert.assertTrue(!isNegative(BigInt.fromString("128")));
    assert.assertTrue(!isNegative(BigInt.fromString(UINT256_MAX)));
  });
});

describe("a bytes32 symbol", () => {
  test("ends at its padding", () => {
    assert.stringEquals("MKR", textOf(fromBytes32(padded("0x4d4b52"))) as string);
  });

  test("keeps what follows a NUL", () => {
    assert.stringEquals("A\u2400B", textOf(fromBytes32(padded("0x410042"))) as string);
  });

  test("may fill the word", () => {
    assert.stringEquals(
      "D".repeat(32),
      textOf(fromBytes32(Bytes.fromHexString("0x".padEnd(66, "4")))) as string,
    );
  });

  test("is null when empty", () => {
    assert.assertTrue(fromBytes32(padded("0x")) === null);
  });
});

describe("lists of topics", () => {
  test("compare by value", () => {
    assert.assertTrue(has<BigInt>([BigInt.fromI32(7)], BigInt.fromString("7")));
  });

  test("replaying a log changes nothing", () => {
    const seven = BigInt.fromI32(7);
    assert.i32Equals(1, toggled<BigInt>([seven], BigInt.fromString("7"), true).length);
    assert.i32Equals(0, toggled<BigInt>(toggled<BigInt>([seven], seven, false), seven, false).length);
  });
});
