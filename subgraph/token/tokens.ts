import { Address, BigInt, Bytes, DataSourceTemplate, ethereum } from "@graphprotocol/graph-ts";
import { Token } from "../../generated/schema";
import { readName, readSymbol, setSmall, view } from "../shared/calls";
import { UINT8_MAX } from "../shared/numbers";
import { markDay } from "../statements/days";

/** A security's log has its name and symbol only as hashes. */
export function readMetadata(token: Token): void {
  token.name = readName(token.id);
  token.symbol = readSymbol(token.id);
  setSmall(token, "decimals", view(token.id).try_decimals(), UINT8_MAX);
}

/** Gives a token its row, for the name and decimals, without indexing its balances. */
export function ensureToken(address: Bytes, block: ethereum.Block): Token {
  let token = Token.load(address);
  if (token != null) return token;

  token = new Token(address);
  readMetadata(token);
  token.isSecurity = false;
  token.balancesIndexed = false;
  token.historyComplete = false;
  token.unattributedSupply = BigInt.zero();
  token.openingSupply = BigInt.zero();
  token.firstBlock = block.number.toI32();
  token.save();
  return token;
}

/** For a supply that the indexed logs do not account for. If the contract does not say, it is unknown from then on. */
export function readSupply(token: Token, block: ethereum.Block): void {
  const before = token.totalSupply;
  if (before === null) return;
  markDay(token.id, block);
  const answer = view(token.id).try_totalSupply();
  if (answer.reverted) {
    token.totalSupply = null;
  } else {
    token.unattributedSupply = token.unattributedSupply.plus(answer.value).minus(before as BigInt);
    token.totalSupply = answer.value;
  }
  token.seededAt = block.number.toI32();
  token.historyComplete = false;
}

export function followBalances(address: Bytes, justDeployed: boolean, block: ethereum.Block): Token {
  const token = ensureToken(address, block);
  if (token.balancesIndexed) return token;

  DataSourceTemplate.create("Erc20Template", [address.toHexString()]);
  markDay(address, block);
  token.balancesIndexed = true;
  token.firstBlock = block.number.toI32();
  token.totalSupply = BigInt.zero();
  if (!justDeployed && ethereum.hasCode(Address.fromBytes(address)).inner) readSupply(token, block);
  const supply = token.totalSupply;
  if (supply !== null) {
    token.openingSupply = supply as BigInt;
    token.historyComplete = token.openingSupply.isZero();
  }
  token.save();
  return token;
}

/** For handlers of a token's own logs, which run only once its row exists. */
export function loadToken(address: Bytes): Token {
  return Token.load(address) as Token;
}
