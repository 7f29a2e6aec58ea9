import { Bytes, ethereum } from "@graphprotocol/graph-ts";
import {
  Identity,
  IdentityStorage,
  Registration,
  RegistrationEvent,
  WalletSighting,
} from "../../generated/schema";
import {
  CountryModified,
  IdentityModified,
  IdentityStored,
  IdentityUnstored,
} from "../../generated/templates/IdentityStorageTemplate/IdentityStorage";
import { follow } from "../shared/contracts";
import { logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { uint16Param } from "../shared/numbers";
import { readRegistration, register, unregister } from "./registrations";

// Wallets are followed here, not on the identity registry: a storage can serve several registries, of which
// only the calling one logs, and its own agents bypass them all.

export function followStorage(address: Bytes, block: ethereum.Block): void {
  if (IdentityStorage.load(address) != null) return;
  follow("IdentityStorageTemplate", address, block);
  const storage = new IdentityStorage(address);
  storage.watchedTopics = [];
  storage.save();

  const sightings = storage.sightings.load();
  for (let i = 0; i < sightings.length; i++) readRegistration(address, sightings[i].wallet, block);
}

/** Gets the log from every contract on the chain, and so calls nothing. */
export function handleWalletSighting(event: IdentityStored): void {
  const id = event.address.concat(event.params.wallet);
  if (IdentityStorage.load(event.address) != null || WalletSighting.load(id) != null) return;
  const sighting = new WalletSighting(id);
  sighting.storage = event.address;
  sighting.wallet = event.params.wallet;
  sighting.save();
}

function newChange(event: ethereum.Event, kind: string): RegistrationEvent {
  const change = new RegistrationEvent(logId(event));
  change.storage = event.address;
  change.kind = kind;
  locate(change, event);
  return change;
}

export function handleIdentityStored(event: IdentityStored): void {
  register(event.address, event.params.wallet, event.params.identity, event.block);
  const change = newChange(event, "REGISTERED");
  change.wallet = event.params.wallet;
  change.identity = event.params.identity;
  change.save();
}

/** The log names no wallet, and several can share the old identity. */
export function handleIdentityModified(event: IdentityModified): void {
  const previous = Identity.load(event.params.oldIdentity);
  const candidates: Registration[] = previous == null ? [] : previous.registrations.load();
  for (let i = 0; i < candidates.length; i++) {
    if (candidates[i].storage.equals(event.address)) {
      readRegistration(event.address, candidates[i].wallet, event.block);
    }
  }
  const change = newChange(event, "IDENTITY_CHANGED");
  change.identity = event.params.newIdentity;
  change.previousIdentity = event.params.oldIdentity;
  change.save();
}

export function handleCountryModified(event: CountryModified): void {
  readRegistration(event.address, event.params.wallet, event.block);
  const change = newChange(event, "COUNTRY_CHANGED");
  change.wallet = event.params.wallet;
  const country = uint16Param(event, 1);
  if (country >= 0) change.country = country;
  change.save();
}

export function handleIdentityUnstored(event: IdentityUnstored): void {
  unregister(event.address, event.params.wallet);
  const change = newChange(event, "REMOVED");
  change.wallet = event.params.wallet;
  change.previousIdentity = event.params.identity;
  change.save();
}
