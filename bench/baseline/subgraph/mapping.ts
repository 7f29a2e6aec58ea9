// AssemblyScript. The least mapping that keeps two balances and a transfer row.
import { Address, BigInt, Bytes, Entity, ethereum, store } from "@graphprotocol/graph-ts";

function changeBalance(account: Address, change: BigInt): void {
  if (account.equals(Address.zero())) return;
  const id = account.toHexString();
  const known = store.get("Holding", id);
  const holding = new Entity();
  holding.setBytes("id", account);
  holding.setBigInt("balance", known ? known.getBigInt("balance").plus(change) : change);
  store.set("Holding", id, holding);
}

export function handleTransfer(event: ethereum.Event): void {
  const from = event.parameters[0].value.toAddress();
  const to = event.parameters[1].value.toAddress();
  const amount = event.parameters[2].value.toBigInt();
  changeBalance(from, amount.neg());
  changeBalance(to, amount);

  const id = Bytes.fromI32(event.block.number.toI32()).concatI32(event.logIndex.toI32());
  const transfer = new Entity();
  transfer.setBytes("id", id);
  transfer.setBytes("from", from);
  transfer.setBytes("to", to);
  transfer.setBigInt("amount", amount);
  store.set("Transfer", id.toHexString(), transfer);
}
