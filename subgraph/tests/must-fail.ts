import { BigInt } from "@graphprotocol/graph-ts";
import { assert, clearStore, test } from "matchstick-as/assembly/index";

// Not a .test.ts file: the Node harness runs it to prove that it can fail.

test("unequal numbers", () => assert.i32Equals(1, 2));
test("unequal big numbers", () =>
  assert.bigIntEquals(BigInt.fromString("18446744073709551617"), BigInt.fromI32(1)));
test("unequal strings", () => assert.stringEquals("a", "b"));
test("a false condition", () => assert.assertTrue(false));
test("a host function that the harness lacks", () => clearStore());
test("expected to fail, but passes", () => assert.assertTrue(true), true);
