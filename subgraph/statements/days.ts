import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Holding, TokenDay } from "../../generated/schema";
import { uint32Bytes } from "../shared/ids";
import { isNegative } from "../shared/numbers";

/** For any change in a token's supply, its unattributed supply or its number of holders. */
export function markDay(token: Bytes, block: ethereum.Block, holderChange: i32 = 0): void {
  const number = block.number.toI32();
  const day = i32(block.timestamp.toI64() / 86400);
  const id = token.concat(uint32Bytes(day));
  let row = TokenDay.load(id);
  if (row == null) {
    row = new TokenDay(id);
    row.token = token;
    row.day = day;
    row.holderChange = 0;
  } else if (holderChange == 0 && row.lastBlock == number) return;
  row.lastBlock = number;
  row.holderChange += holderChange;
  row.save();
}

function isPositive(value: BigInt): boolean {
  for (let i = 0; i < value.length; i++) if (value[i] != 0) return !isNegative(value);
  return false;
}

/** The only way to change a balance, so that the count of holders follows. The caller saves the holding. */
export function setBalance(holding: Holding, balance: BigInt, block: ethereum.Block): void {
  const holds = isPositive(balance);
  if (holds != isPositive(holding.balance)) markDay(holding.token, block, holds ? 1 : -1);
  holding.balance = balance;
}
