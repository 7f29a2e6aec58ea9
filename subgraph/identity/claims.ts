import { Address, BigInt, Bytes, crypto, ethereum } from "@graphprotocol/graph-ts";
import { Claim, Identity, Revocation } from "../../generated/schema";
import { postponed, Task } from "../backlog/tasks";
import { isTrue, listFrom, view } from "../shared/calls";
import { addressWord, uint256Bytes } from "../shared/ids";
import { has } from "../shared/lists";
import { CLAIM_SIGNER, keyOf, readKey, signsClaims } from "./keys";

function keccak(bytes: Bytes): Bytes {
  return Bytes.fromByteArray(crypto.keccak256(bytes));
}

export function claimIdOf(issuer: Bytes, topic: BigInt): Bytes {
  return keccak(addressWord(issuer).concat(uint256Bytes(topic)));
}

/** What an issuer signs: the EIP-191 hash of keccak256(abi.encode(identity, topic, data)). */
export function claimDigest(identity: Bytes, topic: BigInt, data: Bytes): Bytes {
  const encoded = addressWord(identity)
    .concat(uint256Bytes(topic))
    .concat(uint256Bytes(BigInt.fromI32(96)))
    .concat(uint256Bytes(BigInt.fromI32(data.length)))
    .concat(data)
    .concat(new Bytes((32 - (data.length % 32)) % 32));
  return keccak(Bytes.fromUTF8("\x19Ethereum Signed Message:\n32").concat(keccak(encoded)));
}

export function newRevocation(issuer: Bytes, signatureHash: Bytes): Revocation {
  const revocation = new Revocation(issuer.concat(signatureHash));
  revocation.issuer = issuer;
  revocation.signatureHash = signatureHash;
  return revocation;
}

/** A claim that replaces any earlier one of the same issuer and topic, and whatever was known about that. */
export function newClaim(
  identity: Bytes,
  topic: BigInt,
  scheme: BigInt,
  issuer: Bytes,
  signature: Bytes,
  data: Bytes,
  uri: string,
  block: ethereum.Block,
): Claim {
  const claimId = claimIdOf(issuer, topic);
  const claim = new Claim(identity.concat(claimId));
  claim.identity = identity;
  claim.claimId = claimId;
  claim.topic = topic;
  claim.scheme = scheme;
  claim.issuer = issuer;
  claim.issuerIdentity = issuer;
  claim.signature = signature;
  claim.data = data;
  claim.uri = uri;
  claim.removed = false;
  claim.signer = null;
  claim.signingKey = null;
  claim.revocation = issuer.concat(keccak(signature));
  claim.revoked = false;
  claim.unset("issuerVerdict");
  claim.updatedAt = block.timestamp.toI64();
  return claim;
}

/** Whether ONCHAINID's own rules give the issuer's verdict. Records an older key or revocation that it finds. */
function explainsVerdict(claim: Claim, key: Bytes, valid: boolean): boolean {
  const issuer = claim.issuer;
  if (valid && !claim.revoked && signsClaims(issuer, key)) return true;

  if (!claim.revoked && isTrue(view(issuer).try_isClaimRevoked(claim.signature))) {
    claim.revoked = true;
    newRevocation(issuer, keccak(claim.signature)).save();
  }
  const authorized = isTrue(view(issuer).try_keyHasPurpose(key, BigInt.fromI32(CLAIM_SIGNER)));
  if (authorized && !signsClaims(issuer, key)) readKey(issuer, key);
  return valid ? !claim.revoked && signsClaims(issuer, key) : claim.revoked || !authorized;
}

/**
 * Saves the claim with its signer, which no log names, so that its validity follows from the issuer's keys
 * with no further write. Where the issuer judges by other rules, its verdict is stored instead.
 */
export function checkAndSave(claim: Claim): void {
  const issuer = Identity.load(claim.issuer);
  if (issuer == null || !issuer.isIssuer || postponed(Task.Verdict, claim.identity, claim.claimId)) {
    claim.save();
    return;
  }

  claim.revoked = Revocation.load(claim.revocation as Bytes) != null;
  const identity = Address.fromBytes(claim.identity);
  const valid = isTrue(view(issuer.id).try_isClaimValid(identity, claim.topic, claim.signature, claim.data));
  const digest = claimDigest(identity, claim.topic, claim.data);
  const signer = view(issuer.id).try_getRecoveredAddress(claim.signature, digest);
  let explained = false;
  if (!signer.reverted) {
    const key = keyOf(signer.value);
    claim.signer = signer.value;
    claim.signingKey = issuer.id.concat(key);
    explained = explainsVerdict(claim, key, valid);
  }

  if (explained) {
    claim.unset("issuerVerdict");
  } else {
    claim.issuerVerdict = valid;
    issuer.customValidity = true;
    issuer.save();
  }
  claim.save();
}

export function checkClaimById(identity: Bytes, claimId: Bytes): void {
  const claim = Claim.load(identity.concat(claimId));
  if (claim != null && !claim.removed) checkAndSave(claim);
}

export function checkClaims(claims: Claim[]): void {
  for (let i = 0; i < claims.length; i++) if (!claims[i].removed) checkAndSave(claims[i]);
}

export function readClaim(identity: Bytes, claimId: Bytes, block: ethereum.Block): void {
  // Once a claim has a row, logs keep it current.
  if (Claim.load(identity.concat(claimId)) != null || postponed(Task.Claim, identity, claimId)) return;
  const result = view(identity).try_getClaim(claimId);
  if (result.reverted) return;
  const found = result.value;
  const claim = newClaim(
    identity,
    found.getTopic(),
    found.getScheme(),
    found.getIssuer(),
    found.getSignature(),
    found.getData(),
    found.getUri(),
    block,
  );
  if (claim.claimId.equals(claimId)) checkAndSave(claim);
}

export function readTopic(identity: Bytes, topic: BigInt, block: ethereum.Block): void {
  if (postponed(Task.Topic, identity, changetype<Bytes>(topic))) return;
  const claimIds = listFrom<Bytes>(view(identity).try_getClaimIdsByTopic(topic));
  for (let i = 0; i < claimIds.length; i++) readClaim(identity, claimIds[i], block);
}

/** Finds claims on these topics that were added before the first indexed block, once for each topic. */
export function readOlderClaims(identity: Identity, topics: BigInt[], block: ethereum.Block): void {
  if (identity.factory !== null) return;
  const unread: BigInt[] = [];
  for (let i = 0; i < topics.length; i++)
    if (!has<BigInt>(identity.topicsRead, topics[i])) unread.push(topics[i]);
  if (unread.length == 0) return;

  identity.topicsRead = identity.topicsRead.concat(unread);
  identity.save();
  for (let i = 0; i < unread.length; i++) readTopic(identity.id, unread[i], block);
}
