import { Address, Bytes, crypto, ethereum } from "@graphprotocol/graph-ts";
import { Diamond, DiamondMetadataEntry } from "../../generated/schema";
import {
  DiamondConfigured,
  MetadataUpdated,
  OwnershipTransferred as SettingsOwnerChanged,
} from "../../generated/templates/DiamondSettingsTemplate/DiamondSettings";
import {
  Diamond as DiamondContract,
  OwnershipTransferred,
  OwnershipTransferStarted,
} from "../../generated/templates/DiamondTemplate/Diamond";
import { addressFrom, view } from "../shared/calls";
import { addressOrNull } from "../shared/ids";

export function loadDiamond(address: Bytes): Diamond {
  let diamond = Diamond.load(address);
  if (diamond == null) {
    diamond = new Diamond(address);
    diamond.functionsComplete = false;
  }
  return diamond;
}

/** The ABIs generate a class each for the one struct. */
function applySettings(diamond: Diamond, settings: ethereum.Tuple): void {
  diamond.settingsOwner = addressOrNull(settings[0].toAddress());
  diamond.factory = addressOrNull(settings[1].toAddress());
  diamond.svgManager = addressOrNull(settings[2].toAddress());
  diamond.symbol = settings[3].toString();
  diamond.name = settings[4].toString();
}

/** A constructor or an upgrade's delegate call sets these without a log, and a view exists only once it is cut in. */
export function readSettings(diamond: Diamond): void {
  const contract = DiamondContract.bind(Address.fromBytes(diamond.id));
  const owner = view(diamond.id).try_owner();
  if (!owner.reverted) diamond.owner = addressFrom(owner);
  const pendingOwner = contract.try_pendingOwner();
  if (!pendingOwner.reverted) diamond.pendingOwner = addressFrom(pendingOwner);
  const settings = contract.try_getDiamondSettings();
  if (!settings.reverted) applySettings(diamond, settings.value);
  diamond.save();
}

export function handleOwnershipTransferStarted(event: OwnershipTransferStarted): void {
  const diamond = loadDiamond(event.address);
  diamond.pendingOwner = addressOrNull(event.params.newOwner);
  diamond.save();
}

export function handleDiamondOwnershipTransferred(event: OwnershipTransferred): void {
  const diamond = loadDiamond(event.address);
  diamond.owner = addressOrNull(event.params.newOwner);
  diamond.pendingOwner = null;
  diamond.save();
}

// Gemforce's logs name a diamond. One that names another than its emitter proves nothing about either.

export function handleSettingsOwnerChanged(event: SettingsOwnerChanged): void {
  if (event.params.diamond != event.address) return;
  const diamond = loadDiamond(event.address);
  diamond.settingsOwner = addressOrNull(event.params.newOwner);
  readSettings(diamond);
}

export function handleDiamondConfigured(event: DiamondConfigured): void {
  if (event.params.diamond != event.address) return;
  const diamond = loadDiamond(event.address);
  applySettings(diamond, event.params.settings);
  readSettings(diamond);
}

export function handleMetadataUpdated(event: MetadataUpdated): void {
  if (event.params.diamond != event.address) return;
  // The raw key may be too long for an id.
  const hash = Bytes.fromByteArray(crypto.keccak256(Bytes.fromUTF8(event.params.key)));
  const entry = new DiamondMetadataEntry(event.address.concat(hash));
  entry.diamond = event.address;
  entry.key = event.params.key;
  entry.value = event.params.value;
  entry.updatedAt = event.block.timestamp.toI64();
  entry.save();
  readSettings(loadDiamond(event.address));
}
