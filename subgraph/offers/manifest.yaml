mapping: subgraph/offers/index.ts
