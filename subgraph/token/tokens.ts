import { Address, BigInt, Bytes, DataSourceTemplate, ethereum } from "@graphprotocol/graph-ts";
import { Token } from "../../generated/schema";
import { setSmall, view } from "../shared/calls";
import { small, UINT8_MAX } from "../shared/numbers";
import { readNameBytes, readSymbolBytes, textOf } from "../shared/texts";
import { markDay } from "../statements/days";

/** A security's log has its name and symbol only as hashes. */
export function readMetadata(token: Token): void {
  token.nameBytes = readNameBytes(token.id);
  token.symbolBytes = readSymbolBytes(token.id);
  token.name = textOf(token.nameBytes);
  token.symbol = textOf(token.symbolBytes);
  setSmall(token, "decimals", view(token.id).try_decimals(), UINT8_MAX);
}

/** A token has nothing to say before its deployment, and a proxy before it is initialized. */
export function readMissingMetadata(token: Token): void {
  const symbol = token.symbolBytes;
  if (symbol === null || symbol.length == 0) readMetadata(token);
}

function newToken(address: Bytes, block: ethereum.Block): Token {
  const token = new Token(address);
  readMetadata(token);
  token.isSecurity = false;
  token.balancesIndexed = false;
  token.historyComplete = false;
  token.unattributedSupply = BigInt.zero();
  token.openingSupply = BigInt.zero();
  token.firstBlock = block.number.toI32();
  return token;
}

/** A beacon upgrades a token without a log of the token's, and every price depends on the decimals. */
function checkDecimals(token: Token): void {
  const answer = view(token.id).try_decimals();
  if (answer.reverted) return;
  if (small(answer.value, UINT8_MAX) == (token.isSet("decimals") ? token.decimals : -1)) return;
  readMetadata(token);
  token.save();
}

/** Gives a token that is being named its row, with its present decimals, without indexing its balances. */
export function ensureToken(address: Bytes, block: ethereum.Block): Token {
  let token = Token.load(address);
  if (token == null) {
    token = newToken(address, block);
    token.save();
    if (token.isSet("decimals")) DataSourceTemplate.create("TokenMetadataTemplate", [address.toHexString()]);
  } else if (!token.isSecurity) {
    checkDecimals(token);
  }
  return token;
}

/** Takes the supply at the end of the block. Null stands for a contract that does not say. */
function seedSupply(token: Token, supply: BigInt | null, block: ethereum.Block): void {
  const before = token.totalSupply;
  if (before === null) return;
  markDay(token.id, block);
  if (supply !== null) {
    token.unattributedSupply = token.unattributedSupply.plus(supply as BigInt).minus(before as BigInt);
  }
  token.totalSupply = supply;
  token.seededAt = block.number.toI32();
}

export function askSupply(token: Token): BigInt | null {
  const answer = view(token.id).try_totalSupply();
  return answer.reverted ? null : answer.value;
}

/** For a supply that the indexed logs do not account for. If the contract does not say, it is unknown from then on. */
export function correctSupply(token: Token, supply: BigInt | null, block: ethereum.Block): void {
  seedSupply(token, supply, block);
  token.historyComplete = false;
}

export function readSupply(token: Token, block: ethereum.Block): void {
  if (token.totalSupply !== null) correctSupply(token, askSupply(token), block);
}

/** Hedera's ATS logs a freeze, a lock or a hold as a burn, so a partitioned token's mints and burns prove nothing. */
export function confirmSupply(token: Token, block: ethereum.Block): void {
  const supply = askSupply(token);
  if (supply !== null) seedSupply(token, supply, block);
}

/** The rest of the block's mints and burns are then taken off it, which leaves what no log accounts for. */
function openWith(token: Token, supply: BigInt | null, block: ethereum.Block): void {
  correctSupply(token, supply, block);
  if (supply === null) return;
  token.openingAt = block.number.toI32();
  token.openingSupply = supply as BigInt;
  token.historyComplete = token.openingSupply.isZero();
}

/** Finds a supply that a constructor or an initializer has set without a log. */
export function readOpeningSupply(token: Token, block: ethereum.Block): void {
  const known = token.totalSupply;
  if (known === null || !(known as BigInt).isZero()) return;
  const supply = askSupply(token);
  if (supply !== null && !(supply as BigInt).isZero()) openWith(token, supply, block);
}

export function readPartitioned(token: Token): void {
  token.partitioned = !view(token.id).try_totalSupplyByPartition(new Bytes(32)).reverted;
}

/** `justDeployed` is for a T-REX factory's token, which starts empty and logs every change as a transfer. */
export function followBalances(address: Bytes, justDeployed: boolean, block: ethereum.Block): Token {
  let token = Token.load(address);
  if (token == null) token = newToken(address, block);
  if (token.balancesIndexed) return token;

  DataSourceTemplate.create("Erc20Template", [address.toHexString()]);
  markDay(address, block);
  token.balancesIndexed = true;
  token.firstBlock = block.number.toI32();
  token.totalSupply = BigInt.zero();
  token.historyComplete = true;
  if (!justDeployed) {
    DataSourceTemplate.create("TokenMetadataTemplate", [address.toHexString()]);
    DataSourceTemplate.create("WrappingTemplate", [address.toHexString()]);
    DataSourceTemplate.create("RebasingTemplate", [address.toHexString()]);
    if (ethereum.hasCode(Address.fromBytes(address)).inner) {
      openWith(token, askSupply(token), block);
      readPartitioned(token);
    }
  }
  token.save();
  return token;
}

/** For handlers of a token's own logs, which run only once its row exists. */
export function loadToken(address: Bytes): Token {
  return Token.load(address) as Token;
}
