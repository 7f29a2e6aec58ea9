mapping: subgraph/suite.ts
sources:
  token:
    once: startToken
    companions: [IdentityLogs, StorageLogs, ModuleLogs, AgentLogs]
  erc20:
    once: startErc20
templates:
  Erc20Template:
    abi: Erc20
    mapping: subgraph/token/transfers.ts
    events: [Transfer]
  SecurityTemplate:
    abi: Security
    events:
      - OwnershipTransferred: handleTokenOwnershipTransferred
      - UpdatedTokenInformation
      - IdentityRegistryAdded
      - ComplianceAdded
      - Paused
      - Unpaused
      - AddressFrozen
      - TokensFrozen
      - TokensUnfrozen
      - RecoverySuccess
