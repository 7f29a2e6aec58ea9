mapping: subgraph/families.ts
