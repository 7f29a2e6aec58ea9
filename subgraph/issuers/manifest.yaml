mapping: subgraph/families.ts
sources:
  issuer-registry:
    once: startIssuerRegistry
templates:
  IssuerListTemplate:
    abi: IssuerList
    events:
      - TrustedIssuerAdded: handleIssuerTopics
      - IssuerTopicsUpdated: handleIssuerTopics
      - ClaimTopicsUpdated: handleIssuerTopics
      - TrustedIssuerRemoved: handleIssuerRemoved
      - IssuerRegistered
      - IssuerStatusChanged
      - IssuerMetadataUpdated
      - IssuerRemoved
  BareIssuerListTemplate:
    abi: BareIssuerList
    events: [TrustedIssuerAdded: handleBareIssuerAdded]
