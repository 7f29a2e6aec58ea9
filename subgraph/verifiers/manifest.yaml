mapping: subgraph/families.ts
sources:
  verifier:
    abi: Verifier
    once: startVerifier
    companions: [IdentityLogs]
templates:
  VerifierTemplate:
    abi: TopicsRegistry
    calls: [Verifier]
    events: [OwnershipTransferred: handleVerifierOwner]
