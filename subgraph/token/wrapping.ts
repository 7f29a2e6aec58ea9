import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Token } from "../../generated/schema";
import { addressWord, isZero } from "../shared/ids";
import { TRANSFER_TOPIC } from "../shared/unread-logs";
import { askBalance, indexedBalance, rereadHolding, seededIn } from "./holdings";
import { supplyMoved } from "./rebasing";
import { askSupply, loadToken, readMissingMetadata, readSupply } from "./tokens";
import { applyTransfer } from "./transfers";

// Wrapped ether logs a mint as Deposit and a burn as Withdrawal, and some early tokens as Mint and Burn, with no
// Transfer. Other tokens log both, and yet others mean something else by these names. Each has an account and an amount.

enum Transfers {
  None,
  Others,
  MintOrBurnOfAnother,
  MintOrBurn,
}

/** Whether a Transfer is from or to this word. Whichever parameters it indexes, its last word is the amount. */
function isParty(log: ethereum.Log, word: Bytes): boolean {
  const words = log.topics.slice(1);
  for (let at = 0; at < log.data.length; at += 32)
    words.push(Bytes.fromUint8Array(log.data.slice(at, at + 32)));
  for (let i = 0; i < words.length - 1; i++) if (words[i].equals(word)) return true;
  return false;
}

/** What the token has logged as Transfer in the same transaction. */
function transfersBeside(event: ethereum.Event, account: Bytes): Transfers {
  const receipt = event.receipt;
  const logs: ethereum.Log[] = receipt === null ? [] : receipt.logs;
  const topic = Bytes.fromHexString(TRANSFER_TOPIC);
  let found = Transfers.None;
  for (let i = 0; i < logs.length; i++) {
    const log = logs[i];
    if (!log.address.equals(event.address) || log.topics.length == 0 || !log.topics[0].equals(topic))
      continue;
    if (isParty(log, new Bytes(32))) {
      if (isParty(log, addressWord(account))) return Transfers.MintOrBurn;
      found = Transfers.MintOrBurnOfAnother;
    } else if (found == Transfers.None) found = Transfers.Others;
  }
  return found;
}

/** Its supply is the ether that it holds. Known once, it spares the calls for each deposit. */
function wrapsEther(token: Token, event: ethereum.Event): boolean {
  if (token.wrapsEther) return true;
  const supply = askSupply(token);
  if (supply === null || (supply as BigInt).isZero()) return false;
  if (!(supply as BigInt).equals(ethereum.getBalance(event.address))) return false;
  token.wrapsEther = true;
  token.save();
  return true;
}

function mintOrBurn(event: ethereum.Event, mint: boolean): void {
  const account: Bytes = event.parameters[0].value.toAddress();
  const amount = event.parameters[1].value.toBigInt();
  if (amount.isZero() || isZero(account)) return;
  const beside = transfersBeside(event, account);
  if (beside == Transfers.MintOrBurn) return;

  const token = loadToken(event.address);
  if (!wrapsEther(token, event)) {
    if (beside == Transfers.MintOrBurnOfAnother) return;
    // Beside other transfers, the balance does not show whether this log was a mint or a burn. The supply does.
    const change =
      beside == Transfers.Others
        ? BigInt.zero()
        : askBalance(token, account).minus(indexedBalance(token, account));
    if (change.isZero() && !supplyMoved(token, event.block)) return;
    if (!change.equals(mint ? amount : amount.neg())) {
      // The block has moved this balance again, so only the result is known.
      readMissingMetadata(token);
      if (!seededIn(token, event.block)) readSupply(token, event.block);
      token.historyComplete = false;
      token.save();
      rereadHolding(token.id, account, event.block);
      return;
    }
  }
  const nobody = new Bytes(20);
  applyTransfer(event, mint ? nobody : account, mint ? account : nobody, amount);
}

export function handleDeposit(event: ethereum.Event): void {
  mintOrBurn(event, true);
}

export function handleWithdrawal(event: ethereum.Event): void {
  mintOrBurn(event, false);
}
