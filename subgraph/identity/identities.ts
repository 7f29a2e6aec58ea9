import { Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Identity } from "../../generated/schema";

export function ensureIdentity(address: Bytes, block: ethereum.Block): Identity {
  let identity = Identity.load(address);
  if (identity != null) return identity;

  identity = new Identity(address);
  identity.firstBlock = block.number.toI32();
  identity.isIssuer = false;
  identity.customValidity = false;
  identity.inUse = false;
  identity.hasDeferredClaims = false;
  identity.topicsRead = [];
  identity.save();
  return identity;
}
