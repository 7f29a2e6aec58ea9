mapping: subgraph/suite.ts
templates:
  BacklogWorker:
    abi: Views
    once: workOffBacklog
