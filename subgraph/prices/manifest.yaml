mapping: subgraph/families.ts
sources:
  price-feed:
    abi: Feed
    once: startPriceFeed
  price-directory:
    once: startPriceDirectory
templates:
  FeedDirectoryTemplate:
    abi: FeedDirectory
    calls: [Feed]
    events: [FeedRegistered, FeedRemoved, FeedConfirmed]
  AggregatorTemplate:
    abi: Feed
    events: [AnswerUpdated, AnswerSigned, AggregatorConfirmed]
  FeedPollTemplate:
    abi: Feed
    poll: { handler: pollFeed, every: 50 }
