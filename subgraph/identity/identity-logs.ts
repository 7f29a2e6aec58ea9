import { ethereum } from "@graphprotocol/graph-ts";
import {
  ClaimAdded,
  ClaimChanged,
  ClaimRemoved,
  ClaimRevoked,
  KeyAdded,
  KeyRemoved,
} from "../../generated/IdentityLogs/Identity";
import { ClaimEvent, Identity, IdentityKey } from "../../generated/schema";
import { logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { newClaim, newRevocation } from "./claims";
import { ensureIdentity } from "./identities";
import { setPurpose } from "./keys";
import { checkAndSave, checkClaims } from "./verdicts";

// These handlers get their logs from every contract on the chain, so that an identity costs no data source and
// its claims are known before it is registered. Anyone can forge such a log. It then changes only rows that are
// keyed by the forger's own address, and costs no call: see verdicts.ts.

function changeKey(event: KeyAdded, held: boolean): void {
  const identity = ensureIdentity(event.address, event.block);
  setPurpose(identity.id, event.params.key, event.params.keyType, event.params.purpose, held);
  if (identity.customValidity || identity.revokesSilently) {
    checkClaims(identity.issuedClaims.load());
  } else if (held && identity.isIssuer) {
    checkClaims(new IdentityKey(identity.id.concat(event.params.key)).awaitingClaims.load());
  }
}

export function handleKeyAdded(event: KeyAdded): void {
  changeKey(event, true);
}

export function handleKeyRemoved(event: KeyRemoved): void {
  changeKey(changetype<KeyAdded>(event), false);
}

/** The three claim logs have the same parameters. */
function changeClaim(event: ethereum.Event, kind: string): void {
  const params = changetype<ClaimAdded>(event).params;
  const claim = newClaim(
    event.address,
    params.topic,
    params.scheme,
    params.issuer,
    params.signature,
    params.data,
    params.uri,
    event.block,
  );
  // A registry looks a claim up by issuer and topic, so one under any other id can never count.
  if (!claim.claimId.equals(params.claimId)) return;

  ensureIdentity(event.address, event.block);
  if (kind == "REMOVED") {
    claim.removed = true;
    claim.save();
  } else {
    checkAndSave(claim);
  }

  const change = new ClaimEvent(logId(event));
  change.claim = claim.id;
  change.kind = kind;
  locate(change, event);
  change.save();
}

export function handleClaimAdded(event: ClaimAdded): void {
  changeClaim(event, "ADDED");
}

export function handleClaimChanged(event: ClaimChanged): void {
  changeClaim(event, "CHANGED");
}

export function handleClaimRemoved(event: ClaimRemoved): void {
  changeClaim(event, "REMOVED");
}

export function handleClaimRevoked(event: ClaimRevoked): void {
  const revocation = newRevocation(event.address, event.params.signature);
  revocation.blockNumber = event.block.number.toI32();
  revocation.timestamp = event.block.timestamp.toI64();
  revocation.transactionHash = event.transaction.hash;
  revocation.save();

  const issuer = Identity.load(event.address);
  if (issuer != null && issuer.isIssuer) checkClaims(revocation.claims.load());
}
