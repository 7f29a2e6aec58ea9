mapping: subgraph/offers/index.ts
sources:
  billboard:
    abi: Billboard
    once: startBillboard
    companions: [IdentityLogs, StorageLogs, ModuleLogs, AgentLogs]
  billboard-factory:
    once: startBillboardFactory
    companions: [IdentityLogs, StorageLogs, ModuleLogs, AgentLogs]
templates:
  BillboardFactoryTemplate:
    abi: BillboardFactory
    calls: [Billboard]
    events: [BillboardCreated]
  BillboardTemplate:
    abi: Billboard
    events:
      - BillboardDeployed
      - Paused
      - Unpaused
      - FixedFeeSet
      - VolumeBasedFeeSet
      - BillboardFeePaid
      - FixedFeePaid
      - VolumeFeePaid
      - OfferCreated
      - UpdatedOffer
      - OfferPartiallyFilled
      - PartialOfferCreated
      - OfferFilled
      - OfferCancelled
      - OfferPruned
