import { Address, Bytes, crypto, ethereum, store } from "@graphprotocol/graph-ts";
import { PriceListing, PriceSlot } from "../../generated/schema";
import {
  FeedConfirmed,
  FeedRegistered,
  FeedRemoved,
} from "../../generated/templates/FeedDirectoryTemplate/FeedDirectory";
import { cover } from "../coverage/coverage";
import { addressOrNull, addressWord, isZero, logId } from "../shared/ids";
import { followFeed } from "./feeds";

export function startPriceDirectory(block: ethereum.Block): void {
  cover("PRICE_DIRECTORY", "FeedDirectoryTemplate", block);
}

/** Ends the pair's active listing, and starts one for `feed` unless that is the zero address. */
function list(
  event: ethereum.Event,
  subject: Address,
  topicId: Bytes,
  name: string | null,
  feed: Address,
): void {
  const slotId = event.address.concat(subject).concat(topicId);
  const occupied = PriceSlot.load(slotId);
  const previous: PriceListing | null = occupied == null ? null : PriceListing.load(occupied.listing);
  if (previous != null) {
    previous.removedAt = event.block.timestamp.toI64();
    previous.save();
  }
  if (isZero(feed)) {
    store.remove("PriceSlot", slotId.toHexString());
    return;
  }

  followFeed(feed, event.block);
  const listing = new PriceListing(logId(event));
  listing.directory = event.address;
  listing.subject = addressOrNull(subject);
  listing.topicId = topicId;
  listing.topicName = name;
  listing.feed = feed;
  listing.registeredAt = event.block.timestamp.toI64();
  listing.save();
  const slot = new PriceSlot(slotId);
  slot.listing = listing.id;
  slot.save();
}

export function handleFeedRegistered(event: FeedRegistered): void {
  const log = event.params;
  list(event, log.subject, log.topicId, log.topicName, log.feed);
}

export function handleFeedRemoved(event: FeedRemoved): void {
  list(event, event.params.subject, event.params.topicId, null, Address.zero());
}

/** Chainlink writes a currency as an address: its ISO 4217 number, or a placeholder for ether and bitcoin. */
function topicOf(denomination: Address): string | null {
  const hex = denomination.toHexString();
  if (hex == "0x0000000000000000000000000000000000000348") return "PRICE/USD";
  if (hex == "0x00000000000000000000000000000000000003d2") return "PRICE/EUR";
  if (hex == "0x000000000000000000000000000000000000033a") return "PRICE/GBP";
  if (hex == "0xeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee") return "PRICE/ETH";
  if (hex == "0xbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb") return "PRICE/BTC";
  return null;
}

/** Chainlink's Feed Registry. */
export function handleFeedConfirmed(event: FeedConfirmed): void {
  const name = topicOf(event.params.denomination);
  const topicId =
    name === null
      ? addressWord(event.params.denomination)
      : Bytes.fromByteArray(crypto.keccak256(Bytes.fromUTF8(name)));
  list(event, event.params.asset, topicId, name, event.params.latest);
}
