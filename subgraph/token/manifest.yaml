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
    mapping: subgraph/token/index.ts
    events:
      - Transfer
      - Transfer(indexed address,address,uint256): handlePartlyIndexedTransfer
      - Transfer(indexed address,indexed address,indexed uint256): handleFullyIndexedTransfer
  TokenMetadataTemplate:
    abi: TokenMetadata
    anyLayout: true
    events:
      - Upgraded: handleTokenUpgraded
      - BeaconUpgraded: handleTokenUpgraded
      - AdjustmentBalanceSet: handleTokenUpgraded
      - Name: handleTokenRenamed
      - Symbol: handleTokenRenamed
  WrappingTemplate:
    abi: Wrapping
    events:
      - Deposit
      - Withdrawal
      - Mint: handleDeposit
      - Burn: handleWithdrawal
      - DestroyedBlackFunds: handleWithdrawal
    receipts: [Deposit, Withdrawal, Mint, Burn, DestroyedBlackFunds]
  RebasingTemplate:
    abi: Rebasing
    anyLayout: true
    events:
      - Rebase
      - LogRebase: handleRebase
      - TokenRebased: handleRebase
      - TotalSupplyUpdatedHighres: handleRebase
      - RewardMultiplier: handleRebase
      - MultiplierUpdated: handleRebase
      - Issue: handleOwnerSupply
      - Redeem: handleOwnerSupply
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
      - Freeze
      - Unfreeze
      - TokensFrozen
      - TokensUnfrozen
      - RecoverySuccess
