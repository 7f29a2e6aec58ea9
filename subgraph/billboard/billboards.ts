import { Address, BigInt, Bytes, DataSourceTemplate, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { Billboard } from "../../generated/schema";
import { BillboardCreated } from "../../generated/templates/BillboardFactoryTemplate/BillboardFactory";
import {
  Billboard as BillboardContract,
  BillboardDeployed,
  FixedFeeSet,
  Paused,
  Unpaused,
  VolumeBasedFeeSet,
} from "../../generated/templates/BillboardTemplate/Billboard";
import { newVenue } from "../offers/venues";
import { addressFrom, amountFrom, isTrue } from "../shared/calls";
import { addressOrNull, isZero } from "../shared/ids";
import { small, UINT16_MAX, uint16Param } from "../shared/numbers";
import { followSecurity } from "../token/securities";
import { ensureToken } from "../token/tokens";

function feeToken(address: Address, block: ethereum.Block): Bytes | null {
  return isZero(address) ? null : ensureToken(address, block).id;
}

/** Reads what a billboard is deployed with, and follows its security. */
function readTerms(billboard: Billboard, token: Bytes | null, block: ethereum.Block): void {
  billboard.token = token;
  if (token !== null) followSecurity(token, false, block);
  const fee = BillboardContract.bind(Address.fromBytes(billboard.id)).try_billboardFee();
  if (fee.reverted) return;
  billboard.billboardFee = fee.value.getAmount();
  billboard.billboardFeeToken = feeToken(fee.value.getToken(), block);
}

function followBillboard(address: Address, block: ethereum.Block): Billboard {
  let billboard = Billboard.load(address);
  if (billboard != null) return billboard;

  DataSourceTemplate.create("BillboardTemplate", [address.toHexString()]);
  const contract = BillboardContract.bind(address);
  billboard = newVenue(address, "BILLBOARD", block);
  billboard.paused = isTrue(contract.try_paused());
  const fixedFee = contract.try_fixedFee();
  billboard.fixedFee = fixedFee.reverted ? BigInt.zero() : fixedFee.value.getAmount();
  billboard.fixedFeeToken = fixedFee.reverted ? null : feeToken(fixedFee.value.getToken(), block);
  billboard.fixedFeeRecipient = addressFrom(contract.try_fixedFeeRecipient());
  billboard.volumeFeeBps = max(small(amountFrom(contract.try_volumeFee()), UINT16_MAX), 0);
  billboard.volumeFeeRecipient = addressFrom(contract.try_volumeFeeRecipient());
  readTerms(billboard, addressFrom(contract.try_TREX()), block);
  billboard.save();
  return billboard;
}

export function loadBillboard(event: ethereum.Event): Billboard {
  return followBillboard(event.address, event.block);
}

export function startBillboard(block: ethereum.Block): void {
  if (!isZero(dataSource.address())) followBillboard(dataSource.address(), block);
}

export function startBillboardFactory(_: ethereum.Block): void {
  const address = dataSource.address();
  if (!isZero(address)) DataSourceTemplate.create("BillboardFactoryTemplate", [address.toHexString()]);
}

export function handleBillboardCreated(event: BillboardCreated): void {
  const billboard = followBillboard(event.params.billboard, event.block);
  billboard.factory = event.address;
  billboard.historyComplete = true;
  billboard.save();
}

export function handleBillboardDeployed(event: BillboardDeployed): void {
  const billboard = loadBillboard(event);
  if (billboard.token === null) readTerms(billboard, addressOrNull(event.params.token), event.block);
  billboard.historyComplete = true;
  billboard.save();
}

export function handlePaused(event: Paused): void {
  const billboard = loadBillboard(event);
  billboard.paused = true;
  billboard.save();
}

export function handleUnpaused(event: Unpaused): void {
  const billboard = loadBillboard(event);
  billboard.paused = false;
  billboard.save();
}

export function handleFixedFeeSet(event: FixedFeeSet): void {
  const billboard = loadBillboard(event);
  billboard.fixedFee = event.params.amount;
  billboard.fixedFeeToken = feeToken(event.params.token, event.block);
  billboard.fixedFeeRecipient = addressOrNull(event.params.recipient);
  billboard.save();
}

export function handleVolumeBasedFeeSet(event: VolumeBasedFeeSet): void {
  const billboard = loadBillboard(event);
  billboard.volumeFeeBps = max(uint16Param(event, 1), 0);
  billboard.volumeFeeRecipient = addressOrNull(event.params.recipient);
  billboard.save();
}
