mapping: subgraph/families.ts
sources:
  verifier:
    abi: Verifier
    once: startVerifier
    companions: [IdentityLogs]
