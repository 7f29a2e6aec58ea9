import { Bytes, ethereum, store } from "@graphprotocol/graph-ts";
import { FeePayment, Fill, Offer, PendingFees } from "../../generated/schema";
import {
  BillboardFeePaid,
  FixedFeePaid,
  VolumeFeePaid,
} from "../../generated/templates/BillboardTemplate/Billboard";
import { logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { loadBillboard } from "./billboards";

// A fee's log names neither its offer nor its token, and comes before the offer's log. An immutable row can
// still be completed within the block that made it.

function pendingId(event: ethereum.Event): Bytes {
  return event.address.concat(event.transaction.hash);
}

/** The three fee logs have the same parameters. */
function recordFee(event: ethereum.Event, kind: string, token: Bytes | null): void {
  const params = changetype<FixedFeePaid>(event).params;
  const payment = new FeePayment(logId(event));
  payment.billboard = event.address;
  payment.kind = kind;
  payment.payer = params.payer;
  payment.collector = params.collector;
  payment.token = token;
  payment.amount = params.amount;
  locate(payment, event);
  payment.save();

  const earlier = PendingFees.loadInBlock(pendingId(event));
  const pending = new PendingFees(pendingId(event));
  pending.payments = earlier == null ? [payment.id] : earlier.payments.concat([payment.id]);
  pending.save();
}

export function handleBillboardFeePaid(event: BillboardFeePaid): void {
  recordFee(event, "BILLBOARD", loadBillboard(event).billboardFeeToken);
}

export function handleFixedFeePaid(event: FixedFeePaid): void {
  recordFee(event, "FIXED", loadBillboard(event).fixedFeeToken);
}

export function handleVolumeFeePaid(event: VolumeFeePaid): void {
  recordFee(event, "VOLUME", null);
}

/** The fees logged since the transaction's last offer log. Each is returned only once. */
export function takePendingFees(event: ethereum.Event): FeePayment[] {
  const payments: FeePayment[] = [];
  const pending = PendingFees.loadInBlock(pendingId(event));
  if (pending == null) return payments;
  store.remove("PendingFees", pending.id.toHexString());
  const ids = pending.payments;
  for (let i = 0; i < ids.length; i++) payments.push(FeePayment.loadInBlock(ids[i]) as FeePayment);
  return payments;
}

export function assignFees(payments: FeePayment[], offer: Offer, fill: Fill | null): void {
  for (let i = 0; i < payments.length; i++) {
    const payment = payments[i];
    payment.offer = offer.id;
    if (fill != null) payment.fill = fill.id;
    if (payment.kind == "VOLUME") payment.token = offer.paymentToken;
    payment.save();
  }
}
