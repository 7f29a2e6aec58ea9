import { Address, BigInt, Bytes, ethereum, store } from "@graphprotocol/graph-ts";
import { IssuersRegistry, TrustedIssuer } from "../../generated/schema";
import {
  ClaimTopicsUpdated,
  TrustedIssuerAdded,
  TrustedIssuerRemoved,
} from "../../generated/templates/IssuersRegistryTemplate/IssuersRegistry";
import { postponed, Task } from "../backlog/tasks";
import { listFrom, view } from "../shared/calls";
import { follow } from "../shared/contracts";
import { ensureIdentity } from "./identities";
import { readKeys } from "./keys";
import { checkClaims } from "./verdicts";

/** ClaimRevoked came with ONCHAINID 2, and `version` in the course of 1. */
function revokesSilently(issuer: Bytes): boolean {
  const version = view(issuer).try_version();
  if (!version.reverted) return version.value.startsWith("1.");
  return !view(issuer).try_isClaimRevoked(new Bytes(0)).reverted;
}

/** Issuers come from no factory, so their keys and claims are often older than the trust in them. */
export function adoptIssuer(address: Bytes, block: ethereum.Block): void {
  const issuer = ensureIdentity(address, block);
  if (issuer.isIssuer || postponed(Task.Issuer, address, address)) return;
  issuer.isIssuer = true;
  issuer.revokesSilently = revokesSilently(address);
  issuer.save();
  readKeys(address);
  checkClaims(issuer.issuedClaims.load());
}

function trust(registry: Bytes, issuer: Bytes, topics: BigInt[], block: ethereum.Block): void {
  const trusted = new TrustedIssuer(registry.concat(issuer));
  trusted.registry = registry;
  trusted.issuer = issuer;
  trusted.topics = topics;
  trusted.save();
  adoptIssuer(issuer, block);
}

export function followIssuersRegistry(address: Bytes, block: ethereum.Block): void {
  if (IssuersRegistry.load(address) != null) return;
  follow("IssuersRegistryTemplate", address, block);
  new IssuersRegistry(address).save();

  const issuers = listFrom<Address>(view(address).try_getTrustedIssuers());
  for (let i = 0; i < issuers.length; i++) {
    trust(
      address,
      issuers[i],
      listFrom<BigInt>(view(address).try_getTrustedIssuerClaimTopics(issuers[i])),
      block,
    );
  }
}

export function handleTrustedIssuerAdded(event: TrustedIssuerAdded): void {
  trust(event.address, event.params.issuer, event.params.topics, event.block);
}

export function handleClaimTopicsUpdated(event: ClaimTopicsUpdated): void {
  trust(event.address, event.params.issuer, event.params.topics, event.block);
}

export function handleTrustedIssuerRemoved(event: TrustedIssuerRemoved): void {
  store.remove("TrustedIssuer", event.address.concat(event.params.issuer).toHexString());
}
