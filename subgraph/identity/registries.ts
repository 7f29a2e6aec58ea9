import { Address, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { IdentityRegistry } from "../../generated/schema";
import {
  ClaimTopicsRegistrySet,
  IdentityStorageSet,
  TrustedIssuersRegistrySet,
} from "../../generated/templates/IdentityRegistryTemplate/IdentityRegistry";
import { addressFrom, isTrue, view } from "../shared/calls";
import { follow } from "../shared/contracts";
import { addressOrNull } from "../shared/ids";
import { followIssuersRegistry } from "./issuers";
import { lookUpHolders, watchTopics } from "./registrations";
import { followStorage } from "./storage";
import { followTopicsRegistry } from "./topics";

/** Saves the registry and follows whichever of its three contracts is new. */
function saveRegistry(registry: IdentityRegistry, block: ethereum.Block): void {
  registry.save();
  const issuers = registry.issuersRegistry;
  const storage = registry.storage;
  const topics = registry.topicsRegistry;
  if (issuers !== null) followIssuersRegistry(issuers, block);
  if (storage !== null) followStorage(storage, block);
  if (topics !== null) watchTopics(storage, followTopicsRegistry(topics, block).topics, block);
}

/** `justDeployed` saves a call that the logs about to be handled make needless. */
export function followIdentityRegistry(
  address: Bytes,
  justDeployed: boolean,
  block: ethereum.Block,
): IdentityRegistry {
  let registry = IdentityRegistry.load(address);
  if (registry != null) return registry;

  follow("IdentityRegistryTemplate", address, block);
  registry = new IdentityRegistry(address);
  registry.storage = addressFrom(view(address).try_identityStorage());
  registry.topicsRegistry = addressFrom(view(address).try_topicsRegistry());
  registry.issuersRegistry = addressFrom(view(address).try_issuersRegistry());
  // The switch has no getter, but nobody can register the zero address.
  registry.checksDisabled = !justDeployed && isTrue(view(address).try_isVerified(Address.zero()));
  saveRegistry(registry, block);
  return registry;
}

export function handleIdentityStorageSet(event: IdentityStorageSet): void {
  const registry = followIdentityRegistry(event.address, false, event.block);
  registry.storage = addressOrNull(event.params.identityStorage);
  saveRegistry(registry, event.block);
  const tokens = registry.tokens.load();
  for (let i = 0; i < tokens.length; i++) lookUpHolders(tokens[i], event.block);
}

export function handleClaimTopicsRegistrySet(event: ClaimTopicsRegistrySet): void {
  const registry = followIdentityRegistry(event.address, false, event.block);
  registry.topicsRegistry = addressOrNull(event.params.registry);
  saveRegistry(registry, event.block);
}

export function handleTrustedIssuersRegistrySet(event: TrustedIssuersRegistrySet): void {
  const registry = followIdentityRegistry(event.address, false, event.block);
  registry.issuersRegistry = addressOrNull(event.params.registry);
  saveRegistry(registry, event.block);
}

function setChecksDisabled(event: ethereum.Event, disabled: boolean): void {
  const registry = followIdentityRegistry(event.address, false, event.block);
  registry.checksDisabled = disabled;
  registry.save();
}

export function handleEligibilityChecksDisabled(event: ethereum.Event): void {
  setChecksDisabled(event, true);
}

export function handleEligibilityChecksEnabled(event: ethereum.Event): void {
  setChecksDisabled(event, false);
}
