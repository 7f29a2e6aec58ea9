mapping: subgraph/suite.ts
