// A forced transfer logs what an ordinary one does, so only the call tells them apart. A mapping sees the
// transaction's own call and none beneath it. A compliance module can force a fee in the course of any call, so a
// call accounts for a log only if its arguments name that very movement.
import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Recovery, Transfer } from "../../generated/schema";
import { uint32Bytes } from "../shared/ids";

const TRANSFER: u32 = 0xa9059cbb;
const TRANSFER_FROM: u32 = 0x23b872dd;
const BATCH_TRANSFER: u32 = 0x88d695b2;
const FORCED_TRANSFER: u32 = 0x9fc1d0e7;
const FORCED_TRANSFER_WITH_DATA: u32 = 0x4d5592ea;
const BATCH_FORCED_TRANSFER: u32 = 0x42a47abc;
const RECOVERY_ADDRESS: u32 = 0x9285948a;
const MINT: u32 = 0x40c10f19;
const BATCH_MINT: u32 = 0x68573107;
const BURN: u32 = 0x9dc29fac;
const BATCH_BURN: u32 = 0x4a6cc677;

/** A recovery logs a handful of events after its transfer. The rest leaves room for compliance modules. */
const RECOVERY_LOGS = 64;

function uint32At(input: Bytes, at: i32): u32 {
  return (u32(input[at]) << 24) | (u32(input[at + 1]) << 16) | (u32(input[at + 2]) << 8) | u32(input[at + 3]);
}

/** Zero unless the transaction calls the very contract that logged. */
function selectorOf(event: ethereum.Event): u32 {
  const to = event.transaction.to;
  const input = event.transaction.input;
  return to !== null && input.length >= 4 && event.address.equals(to) ? uint32At(input, 0) : 0;
}

function isAddressAt(input: Bytes, at: i32, address: Bytes): boolean {
  if (at + 32 > input.length) return false;
  for (let i = 0; i < 20; i++) if (input[at + 12 + i] != address[i]) return false;
  return true;
}

function isAmountAt(input: Bytes, at: i32, amount: BigInt): boolean {
  if (at + 32 > input.length) return false;
  for (let i = 0; i < 32; i++) if (input[at + 31 - i] != (i < amount.length ? amount[i] : 0)) return false;
  return true;
}

/** An offset or a length. One that cannot be right is given as the input's length, where nothing matches. */
function sizeAt(input: Bytes, at: i32): i32 {
  if (at + 32 > input.length) return input.length;
  const size = uint32At(input, at + 28);
  return size < u32(input.length) ? i32(size) : input.length;
}

/** Where an argument's value lies or, for a list, its item. */
function placeOf(input: Bytes, argument: i32, item: i32, batch: boolean): i32 {
  const head = 4 + 32 * argument;
  return batch ? 4 + sizeAt(input, head) + 32 * (item + 1) : head;
}

/** Whether the arguments begin with these wallets and then this amount or, in a batch, with lists that hold them. */
function names(input: Bytes, wallets: Bytes[], amount: BigInt, batch: boolean): boolean {
  const items = batch ? min(sizeAt(input, 4 + sizeAt(input, 4)), input.length / 32) : 1;
  for (let item = 0; item < items; item++) {
    let found = true;
    for (let i = 0; found && i < wallets.length; i++)
      found = isAddressAt(input, placeOf(input, i, item, batch), wallets[i]);
    if (found && isAmountAt(input, placeOf(input, wallets.length, item, batch), amount)) return true;
  }
  return false;
}

/** Sets what the transaction's own call shows of a transfer's reason and agent. The caller saves it. */
export function explainTransfer(transfer: Transfer, event: ethereum.Event): void {
  const selector = selectorOf(event);
  const input = event.transaction.input;
  const caller = event.transaction.from;
  switch (selector) {
    case TRANSFER:
    case BATCH_TRANSFER:
      if (caller.equals(transfer.from) && names(input, [transfer.to], transfer.amount, selector != TRANSFER))
        transfer.reason = "ORDINARY";
      break;
    case TRANSFER_FROM:
      if (names(input, [transfer.from, transfer.to], transfer.amount, false)) transfer.reason = "ORDINARY";
      break;
    case FORCED_TRANSFER:
    case FORCED_TRANSFER_WITH_DATA:
    case BATCH_FORCED_TRANSFER:
      if (names(input, [transfer.from, transfer.to], transfer.amount, selector == BATCH_FORCED_TRANSFER)) {
        transfer.reason = "FORCED";
        transfer.agent = caller;
      }
      break;
    case MINT:
    case BATCH_MINT:
      if (transfer.kind == "MINT" && names(input, [transfer.to], transfer.amount, selector != MINT))
        transfer.agent = caller;
      break;
    case BURN:
    case BATCH_BURN:
      if (transfer.kind == "BURN" && names(input, [transfer.from], transfer.amount, selector != BURN))
        transfer.agent = caller;
      break;
  }
}

/** Marks the transfer that a recovery logged before its own event. An immutable row may change within its block. */
export function explainRecovery(recovery: Recovery, event: ethereum.Event): void {
  const block = uint32Bytes(recovery.blockNumber);
  const input = event.transaction.input;
  for (let index = recovery.logIndex - 1; index >= max(0, recovery.logIndex - RECOVERY_LOGS); index--) {
    const transfer = Transfer.loadInBlock(block.concat(uint32Bytes(index)));
    if (transfer == null) continue;
    if (!transfer.transactionHash.equals(recovery.transactionHash)) return;
    if (!transfer.token.equals(recovery.token)) continue;
    if (!transfer.from.equals(recovery.lostWallet) || !transfer.to.equals(recovery.newWallet)) continue;

    transfer.reason = "RECOVERY";
    if (selectorOf(event) == RECOVERY_ADDRESS && isAddressAt(input, 4, recovery.lostWallet))
      transfer.agent = event.transaction.from;
    transfer.save();
    return;
  }
}
