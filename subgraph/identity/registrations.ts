import { Address, BigInt, Bytes, ethereum, store } from "@graphprotocol/graph-ts";
import { IdentityRegistry, IdentityStorage, Registration, Token } from "../../generated/schema";
import { postponed, Task } from "../backlog/tasks";
import { addressFrom, setSmall, view } from "../shared/calls";
import { toggled } from "../shared/lists";
import { UINT16_MAX } from "../shared/numbers";
import { ensureIdentity } from "./identities";
import { readOlderClaims } from "./older-claims";
import { useIdentity } from "./verdicts";

export function register(
  storage: Bytes,
  wallet: Bytes,
  identity: Bytes,
  block: ethereum.Block,
): Registration {
  const registration = new Registration(storage.concat(wallet));
  registration.storage = storage;
  registration.wallet = wallet;
  registration.identity = identity;
  // No log has the country that a wallet is registered with.
  const country = view(storage).try_storedInvestorCountry(Address.fromBytes(wallet));
  setSmall(registration, "country", country, UINT16_MAX);
  registration.save();

  useIdentity(identity, block);
  const row = IdentityStorage.load(storage);
  if (row != null) readOlderClaims(ensureIdentity(identity, block), row.watchedTopics, block);
  return registration;
}

export function unregister(storage: Bytes, wallet: Bytes): void {
  store.remove("Registration", storage.concat(wallet).toHexString());
}

export function readRegistration(storage: Bytes, wallet: Bytes, block: ethereum.Block): void {
  if (postponed(Task.Registration, storage, wallet)) return;
  const identity = addressFrom(view(storage).try_storedIdentity(Address.fromBytes(wallet)));
  if (identity === null) unregister(storage, wallet);
  else register(storage, wallet, identity, block);
}

/** No call lists a storage's wallets, so those registered before it was followed are looked up as they appear. */
export function lookUpWallet(token: Token, wallet: Bytes, block: ethereum.Block): void {
  const registryId = token.identityRegistry;
  if (registryId === null) return;
  const registry = IdentityRegistry.load(registryId);
  if (registry == null) return;
  const storage = registry.storage;
  if (storage === null) return;
  if (Registration.load(storage.concat(wallet)) == null) readRegistration(storage, wallet, block);
}

/** For when a token comes to use another storage. */
export function lookUpHolders(token: Token, block: ethereum.Block): void {
  const holdings = token.holdings.load();
  for (let i = 0; i < holdings.length; i++) lookUpWallet(token, holdings[i].account, block);
}

/** Makes sure that every claim on these topics is known for the storage's wallets, now and later. */
export function watchTopics(address: Bytes | null, topics: BigInt[], block: ethereum.Block): void {
  if (address === null) return;
  const storage = IdentityStorage.load(address);
  if (storage == null) return;
  let watched = storage.watchedTopics;
  for (let i = 0; i < topics.length; i++) watched = toggled<BigInt>(watched, topics[i], true);
  if (watched.length == storage.watchedTopics.length) return;

  storage.watchedTopics = watched;
  storage.save();
  const registrations = storage.registrations.load();
  for (let i = 0; i < registrations.length; i++) {
    readOlderClaims(ensureIdentity(registrations[i].identity, block), watched, block);
  }
}
