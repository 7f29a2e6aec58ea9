import { Address, BigInt, Bytes, crypto, ethereum } from "@graphprotocol/graph-ts";
import { Billboard, DvdFee } from "../../generated/schema";
import {
  DVDTransferCancelled,
  DVDTransferExecuted,
  DVDTransferInitiated,
  DvdManager,
  FeeModified,
} from "../../generated/templates/DvdManagerTemplate/DvdManager";
import { Deductions, fillOffer } from "../offers/fills";
import { changeId, Step } from "../offers/history";
import { closeOffer, createOffer, draftOffer, loadOpenOffer, Terms } from "../offers/offers";
import { securityOf, startVenue } from "../offers/venues";
import { addressWord, uint256From } from "../shared/ids";

export function startDvdManager(block: ethereum.Block): void {
  startVenue("DVD_MANAGER", "DvdManagerTemplate", block);
}

export function handleDVDTransferInitiated(event: DVDTransferInitiated): void {
  const log = event.params;
  const token = securityOf(log.token1, log.token2);
  if (token === null) return;
  const never = BigInt.fromI32(2).pow(255).times(BigInt.fromI32(2)).minus(BigInt.fromI32(1));
  const terms = new Terms(log.maker, log.token1, log.token1Amount, log.token2, log.token2Amount, never);
  if (!terms.pricesToken(token)) return;
  const offer = draftOffer(event, uint256From(log.transferID), token, terms);
  offer.taker = log.taker;
  createOffer(event, offer);
}

export function handleDVDTransferCancelled(event: DVDTransferCancelled): void {
  const offer = loadOpenOffer(event, uint256From(event.params.transferID));
  if (offer != null) closeOffer(event, changeId(event, Step.Close), offer, "CANCELLED");
}

/** Logged once for each direction of a pair. */
export function handleFeeModified(event: FeeModified): void {
  const log = event.params;
  const fee = new DvdFee(event.address.concat(log.token1).concat(log.token2));
  fee.percentOut = log.fee1;
  fee.percentIn = log.fee2;
  fee.collectorOut = log.fee1Wallet;
  fee.collectorIn = log.fee2Wallet;
  fee.save();
}

/** A fee that was set before the manager's first indexed block is read, once. */
function feeOf(manager: Address, tokenOut: Bytes, tokenIn: Bytes): DvdFee | null {
  const id = manager.concat(tokenOut).concat(tokenIn);
  const logged = DvdFee.load(id);
  if (logged != null || (Billboard.load(manager) as Billboard).historyComplete) return logged;
  const parity = crypto.keccak256(addressWord(tokenOut).concat(addressWord(tokenIn)));
  const answer = DvdManager.bind(manager).try_fee(Bytes.fromByteArray(parity));
  if (answer.reverted) return null;
  const fee = new DvdFee(id);
  fee.percentOut = answer.value.getToken1Fee();
  fee.percentIn = answer.value.getToken2Fee();
  fee.collectorOut = answer.value.getFee1Wallet();
  fee.collectorIn = answer.value.getFee2Wallet();
  fee.save();
  return fee;
}

/** The contract's `feeBase` cancels out of its own formula. */
function percentOf(amount: BigInt, percent: BigInt): BigInt {
  return amount.times(percent).div(BigInt.fromI32(100));
}

/** An agent can execute a transfer too, but it always settles with the taker that it names. */
export function handleDVDTransferExecuted(event: DVDTransferExecuted): void {
  const offer = loadOpenOffer(event, uint256From(event.params.transferID));
  if (offer == null) return;
  const taker = offer.taker as Bytes;
  const fill = fillOffer(event, offer, offer.amountOut, offer.amountIn, taker);

  const tokenOut = offer.side == "ASK" ? offer.token : offer.paymentToken;
  const tokenIn = offer.side == "ASK" ? offer.paymentToken : offer.token;
  const fee = feeOf(event.address, tokenOut, tokenIn);
  if (fee == null) return;
  const fees = new Deductions(event, fill);
  fees.add(tokenOut, percentOf(offer.initialAmountOut, fee.percentOut), taker, fee.collectorOut);
  fees.add(tokenIn, percentOf(offer.initialAmountIn, fee.percentIn), offer.maker, fee.collectorIn);
}
