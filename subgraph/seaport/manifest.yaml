mapping: subgraph/offers/index.ts
sources:
  seaport:
    once: startSeaport
templates:
  SeaportTemplate:
    abi: Seaport
    events: [OrderValidated, OrderFulfilled, OrdersMatched, OrderCancelled, CounterIncremented]
