mapping: subgraph/suite.ts
companions:
  IdentityLogs:
    abi: Identity
    events: [KeyAdded, KeyRemoved, ClaimAdded, ClaimChanged, ClaimRemoved, ClaimRevoked]
  StorageLogs:
    abi: IdentityStorage
    events:
      - IdentityStored: handleWalletSighting
templates:
  IdentityRegistryTemplate:
    abi: IdentityRegistry
    events:
      - OwnershipTransferred
      - IdentityStorageSet
      - ClaimTopicsRegistrySet
      - TrustedIssuersRegistrySet
      - EligibilityChecksDisabled
      - EligibilityChecksEnabled
  IdentityStorageTemplate:
    abi: IdentityStorage
    events: [OwnershipTransferred, IdentityStored, IdentityModified, CountryModified, IdentityUnstored]
  TopicsRegistryTemplate:
    abi: TopicsRegistry
    events: [OwnershipTransferred, ClaimTopicAdded, ClaimTopicRemoved]
  IssuersRegistryTemplate:
    abi: IssuersRegistry
    events: [OwnershipTransferred, TrustedIssuerAdded, ClaimTopicsUpdated, TrustedIssuerRemoved]
