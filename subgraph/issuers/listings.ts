import {
  Address,
  BigInt,
  Bytes,
  crypto,
  DataSourceTemplate,
  dataSource,
  ethereum,
  store,
} from "@graphprotocol/graph-ts";
import { IssuerListing } from "../../generated/schema";
import { TrustedIssuerAdded as BareIssuerAdded } from "../../generated/templates/BareIssuerListTemplate/BareIssuerList";
import {
  IssuerList,
  IssuerMetadataUpdated,
  IssuerRegistered,
  IssuerRemoved,
  IssuerStatusChanged,
  TrustedIssuerAdded,
} from "../../generated/templates/IssuerListTemplate/IssuerList";
import { cover } from "../coverage/coverage";

export function startIssuerRegistry(block: ethereum.Block): void {
  if (!cover("ISSUERS", "IssuerListTemplate", block)) return;
  DataSourceTemplate.create("BareIssuerListTemplate", [dataSource.address().toHexString()]);
}

function newListing(registry: Bytes, issuer: Bytes, form: string): IssuerListing {
  const listing = new IssuerListing(registry.concat(issuer));
  listing.registry = registry;
  listing.form = form;
  listing.issuer = issuer;
  listing.active = true;
  return listing;
}

/** Three logs, with the same parameters, give an issuer's whole list of topics. */
export function handleIssuerTopics(event: TrustedIssuerAdded): void {
  // T-REX and Gemforce's library log an addition alike, but only T-REX has this view.
  const isTrex = !IssuerList.bind(event.address).try_getTrustedIssuersForClaimTopic(BigInt.zero()).reverted;
  const listing = newListing(event.address, event.params.issuer, isTrex ? "TREX" : "GEMFORCE_LIBRARY");
  listing.topics = event.params.topics;
  listing.save();
}

export function handleBareIssuerAdded(event: BareIssuerAdded): void {
  newListing(event.address, event.params.issuer, "GEMFORCE_LIBRARY").save();
}

export function handleIssuerRegistered(event: IssuerRegistered): void {
  const listing = newListing(event.address, event.params.issuer, "GEMFORCE_REGISTRY");
  // The log has only the name's hash, and by the end of the block the entry may be another.
  const entry = IssuerList.bind(event.address).try_getIssuerEntry(event.params.issuer);
  const matches =
    !entry.reverted && crypto.keccak256(Bytes.fromUTF8(entry.value.name)).equals(event.params.name);
  listing.name = matches ? entry.value.name : null;
  listing.metadataUri = event.params.uri;
  listing.registeredBy = event.params.registrator;
  listing.registeredAt = event.block.timestamp;
  listing.save();
}

/** An entry older than the index is read when a log first names it. Null if the registry does not have it. */
function loadEntry(registry: Address, issuer: Address): IssuerListing | null {
  let listing = IssuerListing.load(registry.concat(issuer));
  if (listing != null) return listing;

  const entry = IssuerList.bind(registry).try_getIssuerEntry(issuer);
  if (entry.reverted || entry.value.issuer != issuer) return null;
  listing = newListing(registry, issuer, "GEMFORCE_REGISTRY");
  listing.active = entry.value.active;
  listing.name = entry.value.name;
  listing.metadataUri = entry.value.uri;
  listing.registeredBy = entry.value.registrator;
  listing.registeredAt = entry.value.registeredAt;
  return listing;
}

export function handleIssuerStatusChanged(event: IssuerStatusChanged): void {
  const listing = loadEntry(event.address, event.params.issuer);
  if (listing == null) return;
  listing.active = event.params.active;
  listing.save();
}

export function handleIssuerMetadataUpdated(event: IssuerMetadataUpdated): void {
  const listing = loadEntry(event.address, event.params.issuer);
  if (listing == null) return;
  listing.metadataUri = event.params.newUri;
  listing.save();
}

/** Handles TrustedIssuerRemoved too, which also names the issuer first. */
export function handleIssuerRemoved(event: IssuerRemoved): void {
  store.remove("IssuerListing", event.address.concat(event.params.issuer).toHexString());
}
