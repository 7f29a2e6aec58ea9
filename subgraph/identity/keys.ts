import { BigInt, Bytes, crypto, store } from "@graphprotocol/graph-ts";
import { IdentityKey } from "../../generated/schema";
import { postponed, Task } from "../backlog/tasks";
import { listFrom, view } from "../shared/calls";
import { addressWord } from "../shared/ids";
import { has, toggled } from "../shared/lists";

const MANAGEMENT = 1;
export const CLAIM_SIGNER = 3;
const ENCRYPTION = 4;

export function keyOf(wallet: Bytes): Bytes {
  return Bytes.fromByteArray(crypto.keccak256(addressWord(wallet)));
}

export function signsClaims(identity: Bytes, key: Bytes): boolean {
  const row = IdentityKey.load(identity.concat(key));
  return row != null && row.signsClaims;
}

function saveKey(identity: Bytes, key: Bytes, keyType: BigInt, purposes: BigInt[]): void {
  const row = new IdentityKey(identity.concat(key));
  if (purposes.length == 0) {
    store.remove("IdentityKey", row.id.toHexString());
    return;
  }
  row.identity = identity;
  row.key = key;
  row.keyType = keyType;
  row.purposes = purposes;
  row.signsClaims =
    has<BigInt>(purposes, BigInt.fromI32(MANAGEMENT)) || has<BigInt>(purposes, BigInt.fromI32(CLAIM_SIGNER));
  row.save();
}

/** A key keeps the type that it was first added with, whatever a later log says. */
export function setPurpose(
  identity: Bytes,
  key: Bytes,
  keyType: BigInt,
  purpose: BigInt,
  held: boolean,
): void {
  const known = IdentityKey.load(identity.concat(key));
  if (known != null) saveKey(identity, key, known.keyType, toggled<BigInt>(known.purposes, purpose, held));
  else if (held) saveKey(identity, key, keyType, [purpose]);
}

export function readKey(identity: Bytes, key: Bytes): void {
  if (postponed(Task.Key, identity, key)) return;
  const result = view(identity).try_getKey(key);
  if (!result.reverted) saveKey(identity, key, result.value.getKeyType(), result.value.getPurposes());
}

/** Finds the keys that were added before the first indexed block. */
export function readKeys(identity: Bytes): void {
  for (let purpose = MANAGEMENT; purpose <= ENCRYPTION; purpose++) {
    const keys = listFrom<Bytes>(view(identity).try_getKeysByPurpose(BigInt.fromI32(purpose)));
    for (let i = 0; i < keys.length; i++) readKey(identity, keys[i]);
  }
}
