mapping: subgraph/suite.ts
sources:
  trex-factory:
    once: startTrexFactory
    companions: [IdentityLogs, StorageLogs, ModuleLogs, AgentLogs]
  trex-gateway:
    once: startTrexGateway
    companions: [IdentityLogs, StorageLogs, ModuleLogs, AgentLogs]
  identity-factory:
    once: startIdentityFactory
    companions: [IdentityLogs]
templates:
  TrexFactoryTemplate:
    abi: TrexFactory
    events: [OwnershipTransferred, TREXSuiteDeployed]
  IdentityFactoryTemplate:
    abi: IdentityFactory
    events:
      [OwnershipTransferred, Deployed: handleIdentityDeployed, WalletLinked, WalletUnlinked, TokenLinked]
  TrexGatewayTemplate:
    abi: TrexGateway
    events:
      - OwnershipTransferred
      - FactorySet
      - PublicDeploymentStatusSet
      - DeploymentFeeEnabled
      - DeploymentFeeSet
      - FeeDiscountApplied
      - DeployerAdded
      - DeployerRemoved
      - GatewaySuiteDeploymentProcessed
    receipts: [GatewaySuiteDeploymentProcessed]
