import { Address, BigInt, Bytes, ethereum, ValueKind } from "@graphprotocol/graph-ts";
import { CheckedSignature, Claim, Identity, Revocation } from "../../generated/schema";
import { postponed, Task } from "../backlog/tasks";
import { isTrue, spend, view } from "../shared/calls";
import { recoverSigner } from "../signatures/recover";
import { claimDigest, keccak, newRevocation } from "./claims";
import { ensureIdentity } from "./identities";
import { CLAIM_SIGNER, keyOf, readKey, signsClaims } from "./keys";

// Any contract can log a claim that names a trusted issuer, and the user pays for each call. So the issuer is asked
// only if one of its keys signed the claim or the identity is in use. A stranger can bring about neither, and there
// is no allowance for one to use up.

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

function setSigner(claim: Claim, signer: Bytes): void {
  claim.signer = signer;
  claim.signingKey = claim.issuer.concat(keyOf(signer));
}

/**
 * Where the issuer's keys and revocations explain its verdict, the claim's validity follows from them with no
 * further write. Otherwise the verdict is stored, and this returns false.
 */
function askIssuer(issuer: Identity, claim: Claim, digest: Bytes, knownSigner: Bytes | null): boolean {
  const identity = Address.fromBytes(claim.identity);
  const valid = isTrue(view(issuer.id).try_isClaimValid(identity, claim.topic, claim.signature, claim.data));
  let signer = knownSigner;
  if (signer === null) {
    // The issuer may have a way of its own to find the signer, or none.
    const recovered = view(issuer.id).try_getRecoveredAddress(claim.signature, digest);
    if (!recovered.reverted) signer = recovered.value;
  }
  if (signer !== null) {
    setSigner(claim, signer);
    if (explainsVerdict(claim, keyOf(signer), valid)) {
      claim.unset("issuerVerdict");
      return true;
    }
  }
  claim.issuerVerdict = valid;
  issuer.customValidity = true;
  issuer.save();
  return false;
}

function isChecked(claim: Claim): boolean {
  const verdict = claim.get("issuerVerdict");
  return claim.signer !== null || (verdict != null && verdict.kind != ValueKind.NULL);
}

/** Whether the claim has to wait until its identity is in use, or its signer gets a key on the issuer. */
function deferred(claim: Claim, signer: Bytes | null): boolean {
  const identity = Identity.load(claim.identity);
  if (identity == null || identity.inUse || isChecked(claim)) return false;
  if (signer !== null) claim.awaitedKey = claim.issuer.concat(keyOf(signer));
  if (!identity.hasDeferredClaims) {
    identity.hasDeferredClaims = true;
    identity.save();
  }
  return true;
}

function check(issuer: Identity, claim: Claim): void {
  claim.revoked = Revocation.load(claim.revocation as Bytes) != null;
  claim.awaitedKey = null;
  const digest = claimDigest(claim.identity, claim.topic, claim.data);
  spend();
  const signer = recoverSigner(digest, claim.signature);
  if (signer === null || !signsClaims(issuer.id, keyOf(signer))) {
    if (!deferred(claim, signer)) askIssuer(issuer, claim, digest, null);
    return;
  }

  const id = keccak(issuer.id.concat(digest).concat(claim.signature));
  const repeated = CheckedSignature.load(id) != null;
  // A claim that is checked already comes here because its issuer has changed something, and is put to it again.
  if (repeated && !issuer.customValidity && !isChecked(claim)) setSigner(claim, signer as Bytes);
  else if (askIssuer(issuer, claim, digest, signer) && !repeated) new CheckedSignature(id).save();
}

/** Saves the claim, with its signer or its issuer's verdict if a registry has trusted that issuer. */
export function checkAndSave(claim: Claim): void {
  const issuer = Identity.load(claim.issuer);
  if (issuer != null && issuer.isIssuer && !postponed(Task.Verdict, claim.identity, claim.claimId))
    check(issuer, claim);
  claim.save();
}

export function checkClaimById(identity: Bytes, claimId: Bytes): void {
  const claim = Claim.load(identity.concat(claimId));
  if (claim != null && !claim.removed) checkAndSave(claim);
}

export function checkClaims(claims: Claim[]): void {
  for (let i = 0; i < claims.length; i++) if (!claims[i].removed) checkAndSave(claims[i]);
}

/** For an identity that a followed contract names. From now on every claim of a trusted issuer on it is checked. */
export function useIdentity(address: Bytes, block: ethereum.Block): void {
  const identity = ensureIdentity(address, block);
  if (identity.inUse) return;
  const waiting = identity.hasDeferredClaims;
  identity.inUse = true;
  identity.hasDeferredClaims = false;
  identity.save();
  if (waiting) checkClaims(identity.claims.load().filter((claim: Claim): boolean => !isChecked(claim)));
}
