import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { FeePayment, Fill, Offer } from "../../generated/schema";
import { logId, uint32Bytes } from "../shared/ids";
import { locate } from "../shared/logs";
import { ensureToken } from "../token/tokens";
import { beginChange, commitChange, Step, stepOf } from "./history";

/** An offer that is not listed is opened by the log that fills it. */
export function fillChangeId(fill: Fill, offer: Offer): Bytes {
  return stepOf(fill.id, offer.listed ? Step.Change : Step.FillOpened);
}

function copyDecimals(fill: Fill, field: string, address: Bytes, block: ethereum.Block): void {
  const token = ensureToken(address, block);
  if (token.isSet("decimals")) fill.setI32(field, token.decimals);
}

/** Records a trade in which the maker gave and received these amounts, and takes them off the offer. */
export function fillOffer(
  event: ethereum.Event,
  offer: Offer,
  given: BigInt,
  received: BigInt,
  taker: Bytes | null,
): Fill {
  const fill = new Fill(logId(event));
  fill.offer = offer.id;
  fill.billboard = offer.billboard;
  fill.token = offer.token;
  fill.paymentToken = offer.paymentToken;
  fill.side = offer.side;
  fill.maker = offer.maker;
  fill.taker = taker;
  fill.tokenAmount = offer.side == "ASK" ? given : received;
  fill.paymentAmount = offer.side == "ASK" ? received : given;
  copyDecimals(fill, "tokenDecimals", offer.token, event.block);
  copyDecimals(fill, "paymentDecimals", offer.paymentToken, event.block);
  locate(fill, event);
  fill.save();

  const change = beginChange(fillChangeId(fill, offer), offer);
  change.fill = fill.id;
  offer.amountOut = offer.amountOut.minus(given);
  offer.amountIn = offer.amountIn.minus(received);
  if (offer.amountOut.isZero()) offer.status = "FILLED";
  commitChange(event, change, offer.amountOut.isZero() ? "FILLED" : "PARTIALLY_FILLED", offer);
  return fill;
}

export function deductionId(fill: Bytes, index: i32): Bytes {
  return fill.concat(uint32Bytes(index));
}

/** Records the fees that come off the legs of one trade. Whoever receives a leg bears its fees. */
export class Deductions {
  private count: i32 = 0;

  constructor(
    private event: ethereum.Event,
    private fill: Fill,
  ) {}

  add(token: Bytes, amount: BigInt, payer: Bytes, collector: Bytes): void {
    if (amount.isZero()) return;
    const payment = new FeePayment(deductionId(this.fill.id, this.count++));
    payment.billboard = this.fill.billboard;
    payment.kind = "DEDUCTED";
    payment.payer = payer;
    payment.collector = collector;
    payment.token = token;
    payment.amount = amount;
    payment.offer = this.fill.offer;
    payment.fill = this.fill.id;
    locate(payment, this.event);
    payment.save();
  }
}
