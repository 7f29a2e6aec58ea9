# Generated from subgraph/*/ by `npm run generate`. Edit the parts there.
specVersion: 1.2.0
description: ERC-3643 tokens, identities, claims, offers and formulas
schema:
  file: ./schema.graphql
indexerHints:
  prune: never
dataSources:
  - kind: ethereum
    name: BillboardSource
    network: demo
    source:
      abi: Billboard
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    context:
      companions:
        type: String
        data: IdentityLogs StorageLogs ModuleLogs AgentLogs
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/billboard/index.ts
      entities:
        - Billboard
        - Offer
        - OfferEvent
        - Fill
        - FeePayment
        - PendingFees
      abis:
        - name: Billboard
          file: ./subgraph/billboard/abis/Billboard.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startBillboard
          filter:
            kind: once
  - kind: ethereum
    name: BillboardFactorySource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    context:
      companions:
        type: String
        data: IdentityLogs StorageLogs ModuleLogs AgentLogs
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/billboard/index.ts
      entities:
        - Billboard
        - Offer
        - OfferEvent
        - Fill
        - FeePayment
        - PendingFees
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startBillboardFactory
          filter:
            kind: once
  - kind: ethereum
    name: Erc721Source
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Collection
        - Collectible
        - CollectibleBalance
        - CollectibleTransfer
        - OperatorApproval
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startErc721
          filter:
            kind: once
  - kind: ethereum
    name: Erc1155Source
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Collection
        - Collectible
        - CollectibleBalance
        - CollectibleTransfer
        - OperatorApproval
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startErc1155
          filter:
            kind: once
  - kind: ethereum
    name: DistributorSource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Distribution
        - DividendAllocation
        - DividendClaim
        - Proposal
        - Vote
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startDistributor
          filter:
            kind: once
  - kind: ethereum
    name: GovernorSource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Distribution
        - DividendAllocation
        - DividendClaim
        - Proposal
        - Vote
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startGovernor
          filter:
            kind: once
  - kind: ethereum
    name: DiamondSource
    network: demo
    source:
      abi: Diamond
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Diamond
        - DiamondFunction
        - DiamondMetadataEntry
        - DiamondChange
      abis:
        - name: Diamond
          file: ./subgraph/diamonds/abis/Diamond.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startDiamond
          filter:
            kind: once
  - kind: ethereum
    name: TrexFactorySource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    context:
      companions:
        type: String
        data: IdentityLogs StorageLogs ModuleLogs AgentLogs
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - SuiteDeployment
        - TrexGateway
        - GatewayDeployer
        - GatewayDeployment
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startTrexFactory
          filter:
            kind: once
  - kind: ethereum
    name: TrexGatewaySource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    context:
      companions:
        type: String
        data: IdentityLogs StorageLogs ModuleLogs AgentLogs
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - SuiteDeployment
        - TrexGateway
        - GatewayDeployer
        - GatewayDeployment
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startTrexGateway
          filter:
            kind: once
  - kind: ethereum
    name: IdentityFactorySource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    context:
      companions:
        type: String
        data: IdentityLogs
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - SuiteDeployment
        - TrexGateway
        - GatewayDeployer
        - GatewayDeployment
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startIdentityFactory
          filter:
            kind: once
  - kind: ethereum
    name: FurnaceSource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/furnace/index.ts
      entities:
        - Furnace
        - Formula
        - FormulaMaterial
        - Item
        - ItemMaterial
        - ItemEvent
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startFurnace
          filter:
            kind: once
  - kind: ethereum
    name: IssuerRegistrySource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - IssuerListing
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startIssuerRegistry
          filter:
            kind: once
  - kind: ethereum
    name: PriceFeedSource
    network: demo
    source:
      abi: Feed
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - PriceFeed
        - PriceRound
        - PriceListing
        - PriceSlot
      abis:
        - name: Feed
          file: ./subgraph/prices/abis/Feed.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startPriceFeed
          filter:
            kind: once
  - kind: ethereum
    name: PriceDirectorySource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - PriceFeed
        - PriceRound
        - PriceListing
        - PriceSlot
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startPriceDirectory
          filter:
            kind: once
  - kind: ethereum
    name: AccessControlSource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - ContractRole
        - RoleGrant
        - RoleEvent
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startAccessControl
          filter:
            kind: once
  - kind: ethereum
    name: SmartWalletSource
    network: demo
    source:
      abi: MultiSigner
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - SmartWallet
        - WalletSigner
      abis:
        - name: MultiSigner
          file: ./subgraph/smart-wallets/abis/MultiSigner.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startSmartWallet
          filter:
            kind: once
  - kind: ethereum
    name: TokenSource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    context:
      companions:
        type: String
        data: IdentityLogs StorageLogs ModuleLogs AgentLogs
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - Token
        - Holding
        - Transfer
        - FreezeEvent
        - PauseEvent
        - Recovery
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startToken
          filter:
            kind: once
  - kind: ethereum
    name: Erc20Source
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - Token
        - Holding
        - Transfer
        - FreezeEvent
        - PauseEvent
        - Recovery
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startErc20
          filter:
            kind: once
  - kind: ethereum
    name: VerifierSource
    network: demo
    source:
      abi: Verifier
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    context:
      companions:
        type: String
        data: IdentityLogs
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Verifier
      abis:
        - name: Verifier
          file: ./subgraph/verifiers/abis/Verifier.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startVerifier
          filter:
            kind: once
  - kind: ethereum
    name: ModuleLogs
    network: demo
    source:
      abi: Modules
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - Compliance
        - ComplianceModule
      abis:
        - name: Modules
          file: ./subgraph/compliance/abis/Modules.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: CountryAllowed(address,uint16)
          handler: handleCountryAllowed
        - event: CountryUnallowed(address,uint16)
          handler: handleCountryUnallowed
        - event: AddedRestrictedCountry(indexed address,uint16)
          handler: handleAddedRestrictedCountry
        - event: RemovedRestrictedCountry(indexed address,uint16)
          handler: handleRemovedRestrictedCountry
        - event: MaxBalanceSet(indexed address,indexed uint256)
          handler: handleMaxBalanceSet
        - event: SupplyLimitSet(address,uint256)
          handler: handleSupplyLimitSet
  - kind: ethereum
    name: IdentityLogs
    network: demo
    source:
      abi: Identity
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - IdentityRegistry
        - IdentityStorage
        - Registration
        - WalletSighting
        - RegistrationEvent
        - TopicsRegistry
        - IssuersRegistry
        - TrustedIssuer
        - Identity
        - IdentityKey
        - LinkedWallet
        - Claim
        - CheckedSignature
        - ClaimEvent
        - Revocation
      abis:
        - name: Identity
          file: ./subgraph/identity/abis/Identity.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: KeyAdded(indexed bytes32,indexed uint256,indexed uint256)
          handler: handleKeyAdded
        - event: KeyRemoved(indexed bytes32,indexed uint256,indexed uint256)
          handler: handleKeyRemoved
        - event: ClaimAdded(indexed bytes32,indexed uint256,uint256,indexed address,bytes,bytes,string)
          handler: handleClaimAdded
        - event: ClaimChanged(indexed bytes32,indexed uint256,uint256,indexed address,bytes,bytes,string)
          handler: handleClaimChanged
        - event: ClaimRemoved(indexed bytes32,indexed uint256,uint256,indexed address,bytes,bytes,string)
          handler: handleClaimRemoved
        - event: ClaimRevoked(indexed bytes)
          handler: handleClaimRevoked
  - kind: ethereum
    name: StorageLogs
    network: demo
    source:
      abi: IdentityStorage
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - IdentityRegistry
        - IdentityStorage
        - Registration
        - WalletSighting
        - RegistrationEvent
        - TopicsRegistry
        - IssuersRegistry
        - TrustedIssuer
        - Identity
        - IdentityKey
        - LinkedWallet
        - Claim
        - CheckedSignature
        - ClaimEvent
        - Revocation
      abis:
        - name: IdentityStorage
          file: ./subgraph/identity/abis/IdentityStorage.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: IdentityStored(indexed address,indexed address)
          handler: handleWalletSighting
  - kind: ethereum
    name: AgentLogs
    network: demo
    source:
      abi: AgentRole
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - Contract
        - Agent
      abis:
        - name: AgentRole
          file: ./subgraph/shared/abis/AgentRole.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: AgentAdded(indexed address)
          handler: handleAgentAdded
        - event: AgentRemoved(indexed address)
          handler: handleAgentRemoved
templates:
  - kind: ethereum
    name: BacklogWorker
    network: demo
    source:
      abi: Views
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - Backlog
        - BacklogTask
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: workOffBacklog
          filter:
            kind: once
  - kind: ethereum
    name: BillboardFactoryTemplate
    network: demo
    source:
      abi: BillboardFactory
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/billboard/index.ts
      entities:
        - Billboard
        - Offer
        - OfferEvent
        - Fill
        - FeePayment
        - PendingFees
      abis:
        - name: BillboardFactory
          file: ./subgraph/billboard/abis/BillboardFactory.json
        - name: Billboard
          file: ./subgraph/billboard/abis/Billboard.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: BillboardCreated(indexed address,indexed address)
          handler: handleBillboardCreated
  - kind: ethereum
    name: BillboardTemplate
    network: demo
    source:
      abi: Billboard
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/billboard/index.ts
      entities:
        - Billboard
        - Offer
        - OfferEvent
        - Fill
        - FeePayment
        - PendingFees
      abis:
        - name: Billboard
          file: ./subgraph/billboard/abis/Billboard.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: BillboardDeployed(address)
          handler: handleBillboardDeployed
        - event: Paused(address)
          handler: handlePaused
        - event: Unpaused(address)
          handler: handleUnpaused
        - event: FixedFeeSet(address,address,uint256)
          handler: handleFixedFeeSet
        - event: VolumeBasedFeeSet(address,uint16)
          handler: handleVolumeBasedFeeSet
        - event: BillboardFeePaid(address,address,uint256)
          handler: handleBillboardFeePaid
        - event: FixedFeePaid(address,address,uint256)
          handler: handleFixedFeePaid
        - event: VolumeFeePaid(address,address,uint256)
          handler: handleVolumeFeePaid
        - event: OfferCreated(indexed uint256,address,address,uint256,address,uint256,uint256,uint256)
          handler: handleOfferCreated
        - event: UpdatedOffer(indexed uint256,address,address,uint256,address,uint256,uint256)
          handler: handleUpdatedOffer
        - event: OfferPartiallyFilled(indexed uint256,uint256,uint256,address)
          handler: handleOfferPartiallyFilled
        - event: PartialOfferCreated(indexed uint256,indexed uint256,address,address,uint256,address,uint256,uint256)
          handler: handlePartialOfferCreated
        - event: OfferFilled(indexed uint256,address)
          handler: handleOfferFilled
        - event: OfferCancelled(indexed uint256)
          handler: handleOfferCancelled
        - event: OfferPruned(indexed uint256)
          handler: handleOfferPruned
  - kind: ethereum
    name: Erc721Template
    network: demo
    source:
      abi: Collection
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Collection
        - Collectible
        - CollectibleBalance
        - CollectibleTransfer
        - OperatorApproval
      abis:
        - name: Collection
          file: ./subgraph/collections/abis/Collection.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: Transfer(indexed address,indexed address,indexed uint256)
          handler: handleErc721Transfer
        - event: ConsecutiveTransfer(indexed uint256,uint256,indexed address,indexed address)
          handler: handleConsecutiveTransfer
        - event: Approval(indexed address,indexed address,indexed uint256)
          handler: handleApproval
        - event: ApprovalForAll(indexed address,indexed address,bool)
          handler: handleApprovalForAll
  - kind: ethereum
    name: Erc1155Template
    network: demo
    source:
      abi: Collection
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Collection
        - Collectible
        - CollectibleBalance
        - CollectibleTransfer
        - OperatorApproval
      abis:
        - name: Collection
          file: ./subgraph/collections/abis/Collection.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: TransferSingle(indexed address,indexed address,indexed address,uint256,uint256)
          handler: handleTransferSingle
        - event: TransferBatch(indexed address,indexed address,indexed address,uint256[],uint256[])
          handler: handleTransferBatch
        - event: URI(string,indexed uint256)
          handler: handleURI
        - event: ApprovalForAll(indexed address,indexed address,bool)
          handler: handleApprovalForAll
  - kind: ethereum
    name: ComplianceTemplate
    network: demo
    source:
      abi: Compliance
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - Compliance
        - ComplianceModule
      abis:
        - name: Compliance
          file: ./subgraph/compliance/abis/Compliance.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: ModuleAdded(indexed address)
          handler: handleModuleAdded
        - event: ModuleRemoved(indexed address)
          handler: handleModuleRemoved
  - kind: ethereum
    name: DistributorTemplate
    network: demo
    source:
      abi: Distributor
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Distribution
        - DividendAllocation
        - DividendClaim
        - Proposal
        - Vote
      abis:
        - name: Distributor
          file: ./subgraph/corporate-actions/abis/Distributor.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: DistributionAnnounced(indexed uint256,indexed address,uint256,address,uint256,uint256)
          handler: handleDistributionAnnounced
        - event: DividendAllocated(indexed uint256,indexed address,uint256)
          handler: handleDividendAllocated
        - event: DividendClaimed(indexed uint256,indexed address,uint256)
          handler: handleDividendClaimed
  - kind: ethereum
    name: GovernorTemplate
    network: demo
    source:
      abi: Governor
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Distribution
        - DividendAllocation
        - DividendClaim
        - Proposal
        - Vote
      abis:
        - name: Governor
          file: ./subgraph/corporate-actions/abis/Governor.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: ProposalCreated(uint256,address,address[],uint256[],string[],bytes[],uint256,uint256,string)
          handler: handleProposalCreated
        - event: ProposalExtended(indexed uint256,uint64)
          handler: handleProposalExtended
        - event: ProposalQueued(uint256,uint256)
          handler: handleProposalQueued
        - event: ProposalExecuted(uint256)
          handler: handleProposalExecuted
        - event: ProposalCanceled(uint256)
          handler: handleProposalCanceled
        - event: VoteCast(indexed address,uint256,uint8,uint256,string)
          handler: handleVoteCast
        - event: VoteCastWithParams(indexed address,uint256,uint8,uint256,string,bytes)
          handler: handleVoteCast
  - kind: ethereum
    name: DiamondTemplate
    network: demo
    source:
      abi: Diamond
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Diamond
        - DiamondFunction
        - DiamondMetadataEntry
        - DiamondChange
      abis:
        - name: Diamond
          file: ./subgraph/diamonds/abis/Diamond.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: DiamondCut((address,uint8,bytes4[])[],address,bytes)
          handler: handleDiamondCut
        - event: DiamondFunctionAdded(indexed bytes4,indexed address)
          handler: handleDiamondFunctionAdded
        - event: DiamondFunctionReplaced(indexed bytes4,indexed address,indexed address)
          handler: handleDiamondFunctionReplaced
        - event: DiamondFunctionRemoved(indexed bytes4,indexed address)
          handler: handleDiamondFunctionRemoved
        - event: FacetAdded(indexed address)
          handler: handleFacetAdded
        - event: FacetReplaced(indexed address,indexed address)
          handler: handleFacetReplaced
        - event: FacetRemoved(indexed address)
          handler: handleFacetRemoved
        - event: DiamondDelegateCall(indexed address,bytes)
          handler: handleDiamondDelegateCall
        - event: DiamondMetadata(indexed bytes32,bytes)
          handler: handleDiamondMetadata
        - event: OwnershipTransferStarted(indexed address,indexed address)
          handler: handleOwnershipTransferStarted
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleDiamondOwnershipTransferred
  - kind: ethereum
    name: DiamondSettingsTemplate
    network: demo
    source:
      abi: DiamondSettings
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Diamond
        - DiamondFunction
        - DiamondMetadataEntry
        - DiamondChange
      abis:
        - name: DiamondSettings
          file: ./subgraph/diamonds/abis/DiamondSettings.json
        - name: Diamond
          file: ./subgraph/diamonds/abis/Diamond.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: DiamondConfigured(indexed address,(address,address,address,string,string))
          handler: handleDiamondConfigured
        - event: MetadataUpdated(indexed address,string,string)
          handler: handleMetadataUpdated
        - event: OwnershipTransferred(indexed address,indexed address,indexed address)
          handler: handleSettingsOwnerChanged
  - kind: ethereum
    name: TrexFactoryTemplate
    network: demo
    source:
      abi: TrexFactory
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - SuiteDeployment
        - TrexGateway
        - GatewayDeployer
        - GatewayDeployment
      abis:
        - name: TrexFactory
          file: ./subgraph/factory/abis/TrexFactory.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: TREXSuiteDeployed(indexed address,address,address,address,address,address,indexed string)
          handler: handleTREXSuiteDeployed
  - kind: ethereum
    name: IdentityFactoryTemplate
    network: demo
    source:
      abi: IdentityFactory
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - SuiteDeployment
        - TrexGateway
        - GatewayDeployer
        - GatewayDeployment
      abis:
        - name: IdentityFactory
          file: ./subgraph/factory/abis/IdentityFactory.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: Deployed(indexed address)
          handler: handleIdentityDeployed
        - event: WalletLinked(indexed address,indexed address)
          handler: handleWalletLinked
        - event: WalletUnlinked(indexed address,indexed address)
          handler: handleWalletUnlinked
        - event: TokenLinked(indexed address,indexed address)
          handler: handleTokenLinked
  - kind: ethereum
    name: TrexGatewayTemplate
    network: demo
    source:
      abi: TrexGateway
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - SuiteDeployment
        - TrexGateway
        - GatewayDeployer
        - GatewayDeployment
      abis:
        - name: TrexGateway
          file: ./subgraph/factory/abis/TrexGateway.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: FactorySet(indexed address)
          handler: handleFactorySet
        - event: PublicDeploymentStatusSet(indexed bool)
          handler: handlePublicDeploymentStatusSet
        - event: DeploymentFeeEnabled(indexed bool)
          handler: handleDeploymentFeeEnabled
        - event: DeploymentFeeSet(indexed uint256,indexed address,indexed address)
          handler: handleDeploymentFeeSet
        - event: FeeDiscountApplied(indexed address,uint16)
          handler: handleFeeDiscountApplied
        - event: DeployerAdded(indexed address)
          handler: handleDeployerAdded
        - event: DeployerRemoved(indexed address)
          handler: handleDeployerRemoved
        - event: GatewaySuiteDeploymentProcessed(indexed address,address,uint256)
          handler: handleGatewaySuiteDeploymentProcessed
          receipt: true
  - kind: ethereum
    name: FurnaceTemplate
    network: demo
    source:
      abi: Furnace
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/furnace/index.ts
      entities:
        - Furnace
        - Formula
        - FormulaMaterial
        - Item
        - ItemMaterial
        - ItemEvent
      abis:
        - name: Furnace
          file: ./subgraph/furnace/abis/Furnace.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: FormulaAdded(indexed uint256,string,uint256,uint256,address[],uint256[],uint256[],address[],uint256[],uint256[],bool)
          handler: handleFormulaAdded
        - event: FormulaRemoved(indexed uint256)
          handler: handleFormulaRemoved
        - event: Transfer(indexed address,indexed address,indexed uint256)
          handler: handleTransfer
        - event: Enchanted(indexed address,indexed uint256,indexed uint256,uint256,address[],uint256[],address[],uint256[])
          handler: handleEnchanted
        - event: Disenchanted(indexed address,indexed uint256,indexed uint256)
          handler: handleDisenchanted
  - kind: ethereum
    name: IdentityRegistryTemplate
    network: demo
    source:
      abi: IdentityRegistry
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - IdentityRegistry
        - IdentityStorage
        - Registration
        - WalletSighting
        - RegistrationEvent
        - TopicsRegistry
        - IssuersRegistry
        - TrustedIssuer
        - Identity
        - IdentityKey
        - LinkedWallet
        - Claim
        - CheckedSignature
        - ClaimEvent
        - Revocation
      abis:
        - name: IdentityRegistry
          file: ./subgraph/identity/abis/IdentityRegistry.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: IdentityStorageSet(indexed address)
          handler: handleIdentityStorageSet
        - event: ClaimTopicsRegistrySet(indexed address)
          handler: handleClaimTopicsRegistrySet
        - event: TrustedIssuersRegistrySet(indexed address)
          handler: handleTrustedIssuersRegistrySet
  - kind: ethereum
    name: IdentityStorageTemplate
    network: demo
    source:
      abi: IdentityStorage
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - IdentityRegistry
        - IdentityStorage
        - Registration
        - WalletSighting
        - RegistrationEvent
        - TopicsRegistry
        - IssuersRegistry
        - TrustedIssuer
        - Identity
        - IdentityKey
        - LinkedWallet
        - Claim
        - CheckedSignature
        - ClaimEvent
        - Revocation
      abis:
        - name: IdentityStorage
          file: ./subgraph/identity/abis/IdentityStorage.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: IdentityStored(indexed address,indexed address)
          handler: handleIdentityStored
        - event: IdentityModified(indexed address,indexed address)
          handler: handleIdentityModified
        - event: CountryModified(indexed address,indexed uint16)
          handler: handleCountryModified
        - event: IdentityUnstored(indexed address,indexed address)
          handler: handleIdentityUnstored
  - kind: ethereum
    name: TopicsRegistryTemplate
    network: demo
    source:
      abi: TopicsRegistry
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - IdentityRegistry
        - IdentityStorage
        - Registration
        - WalletSighting
        - RegistrationEvent
        - TopicsRegistry
        - IssuersRegistry
        - TrustedIssuer
        - Identity
        - IdentityKey
        - LinkedWallet
        - Claim
        - CheckedSignature
        - ClaimEvent
        - Revocation
      abis:
        - name: TopicsRegistry
          file: ./subgraph/identity/abis/TopicsRegistry.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: ClaimTopicAdded(indexed uint256)
          handler: handleClaimTopicAdded
        - event: ClaimTopicRemoved(indexed uint256)
          handler: handleClaimTopicRemoved
  - kind: ethereum
    name: IssuersRegistryTemplate
    network: demo
    source:
      abi: IssuersRegistry
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - IdentityRegistry
        - IdentityStorage
        - Registration
        - WalletSighting
        - RegistrationEvent
        - TopicsRegistry
        - IssuersRegistry
        - TrustedIssuer
        - Identity
        - IdentityKey
        - LinkedWallet
        - Claim
        - CheckedSignature
        - ClaimEvent
        - Revocation
      abis:
        - name: IssuersRegistry
          file: ./subgraph/identity/abis/IssuersRegistry.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleOwnershipTransferred
        - event: TrustedIssuerAdded(indexed address,uint256[])
          handler: handleTrustedIssuerAdded
        - event: ClaimTopicsUpdated(indexed address,uint256[])
          handler: handleClaimTopicsUpdated
        - event: TrustedIssuerRemoved(indexed address)
          handler: handleTrustedIssuerRemoved
  - kind: ethereum
    name: IssuerListTemplate
    network: demo
    source:
      abi: IssuerList
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - IssuerListing
      abis:
        - name: IssuerList
          file: ./subgraph/issuers/abis/IssuerList.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: TrustedIssuerAdded(indexed address,uint256[])
          handler: handleIssuerTopics
        - event: IssuerTopicsUpdated(indexed address,uint256[])
          handler: handleIssuerTopics
        - event: ClaimTopicsUpdated(indexed address,uint256[])
          handler: handleIssuerTopics
        - event: TrustedIssuerRemoved(indexed address)
          handler: handleIssuerRemoved
        - event: IssuerRegistered(indexed address,indexed string,indexed address,string)
          handler: handleIssuerRegistered
        - event: IssuerStatusChanged(indexed address,bool,indexed address)
          handler: handleIssuerStatusChanged
        - event: IssuerMetadataUpdated(indexed address,string,string,indexed address)
          handler: handleIssuerMetadataUpdated
        - event: IssuerRemoved(indexed address,indexed address)
          handler: handleIssuerRemoved
  - kind: ethereum
    name: BareIssuerListTemplate
    network: demo
    source:
      abi: BareIssuerList
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - IssuerListing
      abis:
        - name: BareIssuerList
          file: ./subgraph/issuers/abis/BareIssuerList.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: TrustedIssuerAdded(indexed address)
          handler: handleBareIssuerAdded
  - kind: ethereum
    name: FeedDirectoryTemplate
    network: demo
    source:
      abi: FeedDirectory
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - PriceFeed
        - PriceRound
        - PriceListing
        - PriceSlot
      abis:
        - name: FeedDirectory
          file: ./subgraph/prices/abis/FeedDirectory.json
        - name: Feed
          file: ./subgraph/prices/abis/Feed.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: FeedRegistered(indexed address,indexed bytes32,indexed address,string)
          handler: handleFeedRegistered
        - event: FeedRemoved(indexed address,indexed bytes32,indexed address)
          handler: handleFeedRemoved
        - event: FeedConfirmed(indexed address,indexed address,indexed address,address,uint16,address)
          handler: handleFeedConfirmed
  - kind: ethereum
    name: AggregatorTemplate
    network: demo
    source:
      abi: Feed
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - PriceFeed
        - PriceRound
        - PriceListing
        - PriceSlot
      abis:
        - name: Feed
          file: ./subgraph/prices/abis/Feed.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: AnswerUpdated(indexed int256,indexed uint256,uint256)
          handler: handleAnswerUpdated
        - event: AnswerSigned(indexed uint256,indexed address,indexed address,uint256)
          handler: handleAnswerSigned
        - event: AggregatorConfirmed(indexed address,indexed address)
          handler: handleAggregatorConfirmed
  - kind: ethereum
    name: FeedPollTemplate
    network: demo
    source:
      abi: Feed
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - PriceFeed
        - PriceRound
        - PriceListing
        - PriceSlot
      abis:
        - name: Feed
          file: ./subgraph/prices/abis/Feed.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: pollFeed
          filter:
            kind: polling
            every: 50
  - kind: ethereum
    name: AccessControlTemplate
    network: demo
    source:
      abi: AccessControl
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - ContractRole
        - RoleGrant
        - RoleEvent
      abis:
        - name: AccessControl
          file: ./subgraph/roles/abis/AccessControl.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: RoleGranted(indexed bytes32,indexed address,indexed address)
          handler: handleRoleGranted
        - event: RoleGrantedWithExpiry(indexed bytes32,indexed address,uint256,indexed address)
          handler: handleRoleGrantedWithExpiry
        - event: RoleRevoked(indexed bytes32,indexed address,indexed address)
          handler: handleRoleRevoked
        - event: TemporalRoleRevoked(indexed bytes32,indexed address,indexed address)
          handler: handleRoleRevoked
        - event: RoleAdminChanged(indexed bytes32,indexed bytes32,indexed bytes32)
          handler: handleRoleAdminChanged
        - event: RolePaused(indexed bytes32,indexed address)
          handler: handleRolePaused
        - event: RoleUnpaused(indexed bytes32,indexed address)
          handler: handleRoleUnpaused
  - kind: ethereum
    name: SmartWalletTemplate
    network: demo
    source:
      abi: MultiSigner
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - SmartWallet
        - WalletSigner
      abis:
        - name: MultiSigner
          file: ./subgraph/smart-wallets/abis/MultiSigner.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: ERC7913SignerAdded(indexed bytes)
          handler: handleSignerAdded
        - event: ERC7913SignerRemoved(indexed bytes)
          handler: handleSignerRemoved
        - event: ERC7913SignerWeightChanged(indexed bytes,uint64)
          handler: handleSignerWeightChanged
        - event: ERC7913ThresholdSet(uint64)
          handler: handleThresholdSet
  - kind: ethereum
    name: Erc20Template
    network: demo
    source:
      abi: Erc20
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/token/transfers.ts
      entities:
        - Token
        - Holding
        - Transfer
        - FreezeEvent
        - PauseEvent
        - Recovery
      abis:
        - name: Erc20
          file: ./subgraph/token/abis/Erc20.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: Transfer(indexed address,indexed address,uint256)
          handler: handleTransfer
  - kind: ethereum
    name: SecurityTemplate
    network: demo
    source:
      abi: Security
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/suite.ts
      entities:
        - Token
        - Holding
        - Transfer
        - FreezeEvent
        - PauseEvent
        - Recovery
      abis:
        - name: Security
          file: ./subgraph/token/abis/Security.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleTokenOwnershipTransferred
        - event: UpdatedTokenInformation(indexed string,indexed string,uint8,string,indexed address)
          handler: handleUpdatedTokenInformation
        - event: IdentityRegistryAdded(indexed address)
          handler: handleIdentityRegistryAdded
        - event: ComplianceAdded(indexed address)
          handler: handleComplianceAdded
        - event: Paused(address)
          handler: handlePaused
        - event: Unpaused(address)
          handler: handleUnpaused
        - event: AddressFrozen(indexed address,indexed bool,indexed address)
          handler: handleAddressFrozen
        - event: TokensFrozen(indexed address,uint256)
          handler: handleTokensFrozen
        - event: TokensUnfrozen(indexed address,uint256)
          handler: handleTokensUnfrozen
        - event: RecoverySuccess(indexed address,indexed address,indexed address)
          handler: handleRecoverySuccess
  - kind: ethereum
    name: VerifierTemplate
    network: demo
    source:
      abi: TopicsRegistry
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/families.ts
      entities:
        - Verifier
      abis:
        - name: TopicsRegistry
          file: ./subgraph/identity/abis/TopicsRegistry.json
        - name: Verifier
          file: ./subgraph/verifiers/abis/Verifier.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          handler: handleVerifierOwner
