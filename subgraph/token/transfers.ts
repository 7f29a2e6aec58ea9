import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Transfer } from "../../generated/schema";
import { Transfer as TransferLog } from "../../generated/templates/Erc20Template/Erc20";
import { hasCompleteHistory } from "../shared/contracts";
import { isZero, logId } from "../shared/ids";
import { locate } from "../shared/logs";
import { isNegative } from "../shared/numbers";
import { markDay, setBalance } from "../statements/days";
import { explainTransfer } from "../statements/reasons";
import { loadHolding, readHolding, seededIn } from "./holdings";
import { confirmSupply, loadToken, readMissingMetadata, readSupply } from "./tokens";

// Between two known holders a transfer loads two rows, writes three, and calls nothing.
// Throughout, unattributedSupply = totalSupply - the sum of the holdings.

function changeBalance(event: ethereum.Event, account: Bytes, amount: BigInt, incoming: boolean): void {
  const holding = loadHolding(event.address, account, event.block);
  if (!seededIn(holding, event.block)) {
    setBalance(holding, incoming ? holding.balance.plus(amount) : holding.balance.minus(amount), event.block);
    if (isNegative(holding.balance)) {
      // The token has changed a balance without a log.
      const token = loadToken(event.address);
      token.historyComplete = false;
      readMissingMetadata(token);
      if (!seededIn(token, event.block)) readSupply(token, event.block);
      readHolding(token, holding, event.block);
    }
  } else {
    const token = loadToken(event.address);
    token.unattributedSupply = token.unattributedSupply.plus(incoming ? amount : amount.neg());
    token.save();
  }
  holding.save();
}

function changeSupply(event: ethereum.Event, change: BigInt): void {
  const token = loadToken(event.address);
  if (token.totalSupply === null) return;
  markDay(token.id, event.block);
  if (token.partitioned && !seededIn(token, event.block)) confirmSupply(token, event.block);
  const supply = token.totalSupply as BigInt;
  if (seededIn(token, event.block)) {
    token.unattributedSupply = token.unattributedSupply.minus(change);
    if (token.openingAt == token.seededAt) {
      token.openingSupply = token.openingSupply.minus(change);
      // A security can have frozen wallets with no supply, so only its deployment proves its history.
      token.historyComplete =
        token.openingSupply.isZero() && (!token.isSecurity || hasCompleteHistory(token.id));
    }
  } else {
    if (supply.isZero()) readMissingMetadata(token);
    token.totalSupply = supply.plus(change);
    if (isNegative(token.totalSupply as BigInt)) readSupply(token, event.block);
  }
  token.save();
}

export function applyTransfer(event: ethereum.Event, from: Bytes, to: Bytes, amount: BigInt): void {
  const mint = isZero(from);
  const burn = isZero(to);

  // The sender is saved before the receiver is loaded, which keeps a transfer to oneself right.
  if (mint) changeSupply(event, amount);
  else changeBalance(event, from, amount, false);
  if (burn) changeSupply(event, amount.neg());
  else changeBalance(event, to, amount, true);

  const transfer = new Transfer(logId(event));
  transfer.token = event.address;
  transfer.kind = mint ? "MINT" : burn ? "BURN" : "TRANSFER";
  transfer.from = from;
  transfer.to = to;
  transfer.amount = amount;
  locate(transfer, event);
  explainTransfer(transfer, event);
  transfer.save();
}

export function handleTransfer(event: TransferLog): void {
  const params = event.params;
  applyTransfer(event, params.from, params.to, params.value);
}
