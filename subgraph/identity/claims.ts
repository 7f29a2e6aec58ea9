import { BigInt, Bytes, crypto, ethereum } from "@graphprotocol/graph-ts";
import { Claim, Revocation } from "../../generated/schema";
import { addressWord, uint256Bytes } from "../shared/ids";

export function keccak(bytes: Bytes): Bytes {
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
  claim.awaitedKey = null;
  claim.revocation = issuer.concat(keccak(signature));
  claim.revoked = false;
  claim.unset("issuerVerdict");
  claim.updatedAt = block.timestamp.toI64();
  return claim;
}
