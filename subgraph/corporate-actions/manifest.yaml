mapping: subgraph/families.ts
sources:
  distributor:
    once: startDistributor
  governor:
    once: startGovernor
templates:
  DistributorTemplate:
    abi: Distributor
    events: [DistributionAnnounced, DividendAllocated, DividendClaimed]
  GovernorTemplate:
    abi: Governor
    events:
      - ProposalCreated
      - ProposalExtended
      - ProposalQueued
      - ProposalExecuted
      - ProposalCanceled
      - VoteCast
      - VoteCastWithParams: handleVoteCast
