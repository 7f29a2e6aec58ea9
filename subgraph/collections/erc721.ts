import { Address, BigInt, ethereum } from "@graphprotocol/graph-ts";
import { Collectible } from "../../generated/schema";
import { Approval, Collection, Transfer } from "../../generated/templates/Erc721Template/Collection";
import { markIncomplete } from "../coverage/coverage";
import { addressOrNull, isZero } from "../shared/ids";
import { FAMILY, loadCollectible, newTransfer, setBalance, setUri } from "./collections";

function readUri(token: Collectible, event: ethereum.Event): void {
  const uri = Collection.bind(event.address).try_tokenURI(token.tokenId);
  setUri(token, uri.reverted ? null : uri.value, event.block);
}

function setOwner(token: Collectible, owner: Address): void {
  const previous = token.owner;
  if (previous !== null) setBalance(token.collection, token.id, previous, BigInt.zero());
  if (!isZero(owner)) setBalance(token.collection, token.id, owner, BigInt.fromI32(1));
  token.owner = addressOrNull(owner);
}

// An ERC-20 Transfer or Approval has the same first topic but one topic fewer, so it does not decode as these.
export function handleErc721Transfer(event: Transfer): void {
  const token = loadCollectible(event.address, event.params.tokenId);
  if (isZero(event.params.from) || !token.isSet("uriBlock")) readUri(token, event);
  setOwner(token, event.params.to);
  // No Approval is logged for this.
  token.approved = null;
  token.save();

  const transfer = newTransfer(event, 0, token.id, event.params.from, event.params.to);
  transfer.amount = BigInt.fromI32(1);
  transfer.save();
}

/** ERC-2309 mints any number of tokens in one log. They are listed as they move. */
export function handleConsecutiveTransfer(event: ethereum.Event): void {
  markIncomplete(FAMILY, event.address);
}

export function handleApproval(event: Approval): void {
  const token = loadCollectible(event.address, event.params.tokenId);
  // Of a token minted before indexing began, this can be the first news.
  if (!token.isSet("uriBlock")) {
    readUri(token, event);
    setOwner(token, event.params.owner);
  }
  token.approved = addressOrNull(event.params.approved);
  token.save();
}
