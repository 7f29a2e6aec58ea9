import {
  Address,
  BigInt,
  Bytes,
  DataSourceContext,
  DataSourceTemplate,
  dataSource,
  ethereum,
} from "@graphprotocol/graph-ts";
import { PriceFeed, PriceRound } from "../../generated/schema";
import {
  AggregatorConfirmed,
  AnswerSigned,
  AnswerUpdated,
  Feed,
} from "../../generated/templates/AggregatorTemplate/Feed";
import { addressFrom, amountFrom, setSmall, view } from "../shared/calls";
import { isZero, numberedId } from "../shared/ids";
import { small, UINT8_MAX, UINT16_MAX } from "../shared/numbers";

function bind(feed: PriceFeed): Feed {
  return Feed.bind(Address.fromBytes(feed.id));
}

/** Several proxies can share an aggregator, so each data source is told which feed it serves. */
function listen(template: string, address: Bytes, feed: PriceFeed): void {
  const context = new DataSourceContext();
  context.setBytes("feed", feed.id);
  DataSourceTemplate.createWithContext(template, [address.toHexString()], context);
}

function servedFeed(): PriceFeed | null {
  return PriceFeed.load(dataSource.context().getBytes("feed"));
}

function emitterOf(feed: PriceFeed): Bytes {
  const aggregator = feed.aggregator;
  return aggregator === null ? feed.id : aggregator;
}

function describe(feed: PriceFeed): void {
  const description = bind(feed).try_description();
  const version = bind(feed).try_version();
  setSmall(feed, "decimals", view(feed.id).try_decimals(), UINT8_MAX);
  feed.description = description.reverted ? null : description.value;
  feed.version = version.reverted ? null : version.value;
}

/** Makes it the latest. The caller saves both. */
function openRound(feed: PriceFeed, roundId: BigInt, block: ethereum.Block): PriceRound {
  if (!feed.isSet("decimals")) describe(feed);
  const round = new PriceRound(numberedId(feed.id, roundId));
  round.feed = feed.id;
  round.roundId = roundId;
  if (feed.isSet("decimals")) round.decimals = feed.decimals;
  round.blockNumber = block.number.toI32();
  feed.latestRound = round.id;
  return round;
}

function readLatestRound(feed: PriceFeed, block: ethereum.Block): void {
  const result = bind(feed).try_latestRoundData();
  // Some aggregators answer with zeros before their first round.
  if (result.reverted || result.value.getUpdatedAt().isZero()) return;
  const latest = result.value;
  const known = PriceRound.load(numberedId(feed.id, latest.getRoundId()));
  if (known != null && known.updatedAt == latest.getUpdatedAt() && known.answer == latest.getAnswer()) {
    feed.latestRound = known.id;
    return;
  }
  const round = openRound(feed, latest.getRoundId(), block);
  round.answer = latest.getAnswer();
  round.startedAt = latest.getStartedAt();
  round.updatedAt = latest.getUpdatedAt();
  round.answeredInRound = latest.getAnsweredInRound();
  round.transactionHash = null;
  round.save();
}

/** A proxy repeats none of its aggregator's logs, and may change to another without a log of its own. */
function followAggregator(feed: PriceFeed, block: ethereum.Block): void {
  const aggregator = addressFrom(bind(feed).try_aggregator());
  if (aggregator === null) return;
  const phase = amountFrom(bind(feed).try_phaseId());
  if (small(phase, UINT16_MAX) < 0 || (aggregator == emitterOf(feed) && phase == feed.phase)) return;

  feed.aggregator = aggregator;
  feed.phase = phase;
  feed.latestRound = null;
  listen("AggregatorTemplate", aggregator, feed);
  describe(feed);
  readLatestRound(feed, block);
}

function refresh(feed: PriceFeed, block: ethereum.Block): void {
  followAggregator(feed, block);
  readLatestRound(feed, block);
  feed.save();
}

export function followFeed(address: Bytes, block: ethereum.Block): void {
  if (PriceFeed.load(address) != null) return;
  const feed = new PriceFeed(address);
  feed.phase = BigInt.zero();
  feed.logsAnswers = false;
  feed.firstBlock = block.number.toI32();
  listen("AggregatorTemplate", address, feed);
  listen("FeedPollTemplate", address, feed);
  describe(feed);
  refresh(feed, block);
}

export function startPriceFeed(block: ethereum.Block): void {
  if (!isZero(dataSource.address())) followFeed(dataSource.address(), block);
}

/** AggregatorV3Interface declares no events, so a feed may never log. */
export function pollFeed(block: ethereum.Block): void {
  const feed = servedFeed();
  if (feed != null && !feed.logsAnswers) refresh(feed, block);
}

export function handleAggregatorConfirmed(event: AggregatorConfirmed): void {
  const feed = servedFeed();
  if (feed != null) refresh(feed, event.block);
}

/** The id under which the feed knows a round of its aggregator. Null if it is wider than the feed's uint80. */
function roundIdOf(feed: PriceFeed, logged: BigInt): BigInt | null {
  const id = feed.phase.leftShift(64).plus(logged);
  return id.rightShift(80).isZero() ? id : null;
}

export function handleAnswerUpdated(event: AnswerUpdated): void {
  const feed = servedFeed();
  if (feed == null) return;
  if (!feed.logsAnswers) followAggregator(feed, event.block);
  const roundId = roundIdOf(feed, event.params.roundId);
  // An aggregator goes on logging after its proxy has left it.
  if (roundId !== null && emitterOf(feed).equals(event.address)) {
    const round = openRound(feed, roundId, event.block);
    const stored = bind(feed).try_getRoundData(roundId);
    const kept = !stored.reverted && !stored.value.getUpdatedAt().isZero();
    round.answer = event.params.current;
    round.updatedAt = event.params.updatedAt;
    round.startedAt = kept ? stored.value.getStartedAt() : null;
    round.answeredInRound = kept ? stored.value.getAnsweredInRound() : null;
    round.transactionHash = event.transaction.hash;
    round.save();
    feed.logsAnswers = feed.aggregator === null;
  }
  feed.save();
}

export function handleAnswerSigned(event: AnswerSigned): void {
  const feed = servedFeed();
  if (feed == null || !emitterOf(feed).equals(event.address)) return;
  const roundId = roundIdOf(feed, event.params.roundId);
  if (roundId === null) return;
  const round = PriceRound.load(numberedId(feed.id, roundId));
  if (round == null) return;
  round.issuer = event.params.issuer;
  round.signer = event.params.signer;
  round.observedAt = event.params.observedAt;
  round.save();
}
