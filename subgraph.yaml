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
      file: ./subgraph/offers/index.ts
      entities:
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
      file: ./subgraph/offers/index.ts
      entities:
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
    name: DvdManagerSource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/offers/index.ts
      entities:
        - DvdFee
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startDvdManager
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
    name: SeaportSource
    network: demo
    source:
      abi: Views
      address: "0x0000000000000000000000000000000000000000"
      startBlock: 0
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/offers/index.ts
      entities:
        - SeaportOrder
        - SeaportMaker
        - SeaportFills
      abis:
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      blockHandlers:
        - handler: startSeaport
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
          file: ./abis/Modules.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: CountryAllowed(address,uint16)
          topic0: "0x48c279381632bf87fca2680865a7384b6eb20716fd96b882b305a2198930a074"
          handler: handleCountryAllowed
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x48c279381632bf87fca2680865a7384b6eb20716fd96b882b305a2198930a074"
          handler: handleUnreadLog
        - event: CountryAllowed(indexed address,indexed uint16)
          topic0: "0x48c279381632bf87fca2680865a7384b6eb20716fd96b882b305a2198930a074"
          handler: handleCountryAllowed
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x48c279381632bf87fca2680865a7384b6eb20716fd96b882b305a2198930a074"
          handler: handleUnreadLog
        - event: CountryUnallowed(address,uint16)
          topic0: "0x35c7374bcb82f2355cb703c8ab6162f87fe83b99618bdb78c6d19b07ddf060a2"
          handler: handleCountryUnallowed
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x35c7374bcb82f2355cb703c8ab6162f87fe83b99618bdb78c6d19b07ddf060a2"
          handler: handleUnreadLog
        - event: CountryUnallowed(indexed address,indexed uint16)
          topic0: "0x35c7374bcb82f2355cb703c8ab6162f87fe83b99618bdb78c6d19b07ddf060a2"
          handler: handleCountryUnallowed
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x35c7374bcb82f2355cb703c8ab6162f87fe83b99618bdb78c6d19b07ddf060a2"
          handler: handleUnreadLog
        - event: AddedRestrictedCountry(indexed address,uint16)
          topic0: "0x5e0addf626d7d7091ab7aebf34682c3203384648734760b24921e31ddcec0bb5"
          handler: handleAddedRestrictedCountry
        - event: AddedRestrictedCountry(address,uint16)
          topic0: "0x5e0addf626d7d7091ab7aebf34682c3203384648734760b24921e31ddcec0bb5"
          handler: handleAddedRestrictedCountry
        - event: AddedRestrictedCountry(indexed address,indexed uint16)
          topic0: "0x5e0addf626d7d7091ab7aebf34682c3203384648734760b24921e31ddcec0bb5"
          handler: handleAddedRestrictedCountry
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5e0addf626d7d7091ab7aebf34682c3203384648734760b24921e31ddcec0bb5"
          handler: handleUnreadLog
        - event: RemovedRestrictedCountry(indexed address,uint16)
          topic0: "0xfb8bb575200aa114265a31c7d8ebeb4e395bd3cd9d0914c4bfa2a511d2011a7a"
          handler: handleRemovedRestrictedCountry
        - event: RemovedRestrictedCountry(address,uint16)
          topic0: "0xfb8bb575200aa114265a31c7d8ebeb4e395bd3cd9d0914c4bfa2a511d2011a7a"
          handler: handleRemovedRestrictedCountry
        - event: RemovedRestrictedCountry(indexed address,indexed uint16)
          topic0: "0xfb8bb575200aa114265a31c7d8ebeb4e395bd3cd9d0914c4bfa2a511d2011a7a"
          handler: handleRemovedRestrictedCountry
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfb8bb575200aa114265a31c7d8ebeb4e395bd3cd9d0914c4bfa2a511d2011a7a"
          handler: handleUnreadLog
        - event: MaxBalanceSet(indexed address,indexed uint256)
          topic0: "0x8bec153ee727d17f3f63aa27cbb6bd64eb978b88821b30002a4b5517aeb10cec"
          handler: handleMaxBalanceSet
        - event: MaxBalanceSet(address,uint256)
          topic0: "0x8bec153ee727d17f3f63aa27cbb6bd64eb978b88821b30002a4b5517aeb10cec"
          handler: handleMaxBalanceSet
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8bec153ee727d17f3f63aa27cbb6bd64eb978b88821b30002a4b5517aeb10cec"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8bec153ee727d17f3f63aa27cbb6bd64eb978b88821b30002a4b5517aeb10cec"
          handler: handleUnreadLog
        - event: SupplyLimitSet(address,uint256)
          topic0: "0x2f1ac7412e0c36ff7b73f7c4f474022dfa5d3f1c09e3262f63c9eb4627a9f505"
          handler: handleSupplyLimitSet
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x2f1ac7412e0c36ff7b73f7c4f474022dfa5d3f1c09e3262f63c9eb4627a9f505"
          handler: handleUnreadLog
        - event: SupplyLimitSet(indexed address,indexed uint256)
          topic0: "0x2f1ac7412e0c36ff7b73f7c4f474022dfa5d3f1c09e3262f63c9eb4627a9f505"
          handler: handleSupplyLimitSet
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2f1ac7412e0c36ff7b73f7c4f474022dfa5d3f1c09e3262f63c9eb4627a9f505"
          handler: handleUnreadLog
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
          file: ./abis/Identity.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: KeyAdded(indexed bytes32,indexed uint256,indexed uint256)
          topic0: "0x480000bb1edad8ca1470381cc334b1917fbd51c6531f3a623ea8e0ec7e38a6e9"
          handler: handleKeyAdded
        - event: KeyAdded(bytes32,uint256,uint256)
          topic0: "0x480000bb1edad8ca1470381cc334b1917fbd51c6531f3a623ea8e0ec7e38a6e9"
          handler: handleKeyAdded
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x480000bb1edad8ca1470381cc334b1917fbd51c6531f3a623ea8e0ec7e38a6e9"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x480000bb1edad8ca1470381cc334b1917fbd51c6531f3a623ea8e0ec7e38a6e9"
          handler: handleUnreadLog
        - event: KeyRemoved(indexed bytes32,indexed uint256,indexed uint256)
          topic0: "0x585a4aef50f8267a92b32412b331b20f7f8b96f2245b253b9cc50dcc621d3397"
          handler: handleKeyRemoved
        - event: KeyRemoved(bytes32,uint256,uint256)
          topic0: "0x585a4aef50f8267a92b32412b331b20f7f8b96f2245b253b9cc50dcc621d3397"
          handler: handleKeyRemoved
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x585a4aef50f8267a92b32412b331b20f7f8b96f2245b253b9cc50dcc621d3397"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x585a4aef50f8267a92b32412b331b20f7f8b96f2245b253b9cc50dcc621d3397"
          handler: handleUnreadLog
        - event: ClaimAdded(indexed bytes32,indexed uint256,uint256,indexed address,bytes,bytes,string)
          topic0: "0x46149b18aa084502c3f12bc75e19eda8bda8d102b82cce8474677a6d0d5f43c5"
          handler: handleClaimAdded
        - event: ClaimAdded(bytes32,uint256,uint256,address,bytes,bytes,string)
          topic0: "0x46149b18aa084502c3f12bc75e19eda8bda8d102b82cce8474677a6d0d5f43c5"
          handler: handleClaimAdded
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x46149b18aa084502c3f12bc75e19eda8bda8d102b82cce8474677a6d0d5f43c5"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x46149b18aa084502c3f12bc75e19eda8bda8d102b82cce8474677a6d0d5f43c5"
          handler: handleUnreadLog
        - event: ClaimChanged(indexed bytes32,indexed uint256,uint256,indexed address,bytes,bytes,string)
          topic0: "0x3bab293fc00db832d7619a9299914251b8747c036867ec056cbd506f60135b13"
          handler: handleClaimChanged
        - event: ClaimChanged(bytes32,uint256,uint256,address,bytes,bytes,string)
          topic0: "0x3bab293fc00db832d7619a9299914251b8747c036867ec056cbd506f60135b13"
          handler: handleClaimChanged
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x3bab293fc00db832d7619a9299914251b8747c036867ec056cbd506f60135b13"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x3bab293fc00db832d7619a9299914251b8747c036867ec056cbd506f60135b13"
          handler: handleUnreadLog
        - event: ClaimRemoved(indexed bytes32,indexed uint256,uint256,indexed address,bytes,bytes,string)
          topic0: "0x3cf57863a89432c61c4a27073c6ee39e8a764bff5a05aebfbcdcdc80b2e6130a"
          handler: handleClaimRemoved
        - event: ClaimRemoved(bytes32,uint256,uint256,address,bytes,bytes,string)
          topic0: "0x3cf57863a89432c61c4a27073c6ee39e8a764bff5a05aebfbcdcdc80b2e6130a"
          handler: handleClaimRemoved
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x3cf57863a89432c61c4a27073c6ee39e8a764bff5a05aebfbcdcdc80b2e6130a"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x3cf57863a89432c61c4a27073c6ee39e8a764bff5a05aebfbcdcdc80b2e6130a"
          handler: handleUnreadLog
        - event: ClaimRevoked(indexed bytes)
          topic0: "0x7f484e37f24c0a92f81dd74afa3027b3ea31f2e9fb6b9fa29fe9865f81ac5569"
          handler: handleClaimRevoked
        - event: Log1(indexed bytes32)
          topic0: "0x7f484e37f24c0a92f81dd74afa3027b3ea31f2e9fb6b9fa29fe9865f81ac5569"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7f484e37f24c0a92f81dd74afa3027b3ea31f2e9fb6b9fa29fe9865f81ac5569"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7f484e37f24c0a92f81dd74afa3027b3ea31f2e9fb6b9fa29fe9865f81ac5569"
          handler: handleUnreadLog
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
          file: ./abis/IdentityStorage.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: IdentityStored(indexed address,indexed address)
          topic0: "0x0030dea7e9c9afaa2e3c9810f2fc9b5181f1bad74ca5a8db85f746a33585e747"
          handler: handleWalletSighting
        - event: IdentityStored(address,address)
          topic0: "0x0030dea7e9c9afaa2e3c9810f2fc9b5181f1bad74ca5a8db85f746a33585e747"
          handler: handleWalletSighting
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x0030dea7e9c9afaa2e3c9810f2fc9b5181f1bad74ca5a8db85f746a33585e747"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x0030dea7e9c9afaa2e3c9810f2fc9b5181f1bad74ca5a8db85f746a33585e747"
          handler: handleUnreadLog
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
        - UnreadLog
      abis:
        - name: AgentRole
          file: ./abis/AgentRole.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: AgentAdded(indexed address)
          topic0: "0xf68e73cec97f2d70aa641fb26e87a4383686e2efacb648f2165aeb02ac562ec5"
          handler: handleAgentAdded
        - event: AgentAdded(address)
          topic0: "0xf68e73cec97f2d70aa641fb26e87a4383686e2efacb648f2165aeb02ac562ec5"
          handler: handleAgentAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf68e73cec97f2d70aa641fb26e87a4383686e2efacb648f2165aeb02ac562ec5"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf68e73cec97f2d70aa641fb26e87a4383686e2efacb648f2165aeb02ac562ec5"
          handler: handleUnreadLog
        - event: AgentRemoved(indexed address)
          topic0: "0xed9c8ad8d5a0a66898ea49d2956929c93ae2e8bd50281b2ed897c5d1a6737e0b"
          handler: handleAgentRemoved
        - event: AgentRemoved(address)
          topic0: "0xed9c8ad8d5a0a66898ea49d2956929c93ae2e8bd50281b2ed897c5d1a6737e0b"
          handler: handleAgentRemoved
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xed9c8ad8d5a0a66898ea49d2956929c93ae2e8bd50281b2ed897c5d1a6737e0b"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xed9c8ad8d5a0a66898ea49d2956929c93ae2e8bd50281b2ed897c5d1a6737e0b"
          handler: handleUnreadLog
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
      file: ./subgraph/offers/index.ts
      entities:
        - PendingFees
      abis:
        - name: BillboardFactory
          file: ./abis/BillboardFactory.json
        - name: Billboard
          file: ./subgraph/billboard/abis/Billboard.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: BillboardCreated(indexed address,indexed address)
          topic0: "0x80cd47254477867e49a7d3494c263d705459d5bba0320e229d38933c3d37107e"
          handler: handleBillboardCreated
        - event: BillboardCreated(address,address)
          topic0: "0x80cd47254477867e49a7d3494c263d705459d5bba0320e229d38933c3d37107e"
          handler: handleBillboardCreated
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x80cd47254477867e49a7d3494c263d705459d5bba0320e229d38933c3d37107e"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x80cd47254477867e49a7d3494c263d705459d5bba0320e229d38933c3d37107e"
          handler: handleUnreadLog
  - kind: ethereum
    name: BillboardTemplate
    network: demo
    source:
      abi: Billboard
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/offers/index.ts
      entities:
        - PendingFees
      abis:
        - name: Billboard
          file: ./abis/Billboard.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: BillboardDeployed(address)
          topic0: "0x6aba272fbb56ad6b57dec51642e10e1dac0854694229d9a8bc7d2361a65bf441"
          handler: handleBillboardDeployed
        - event: BillboardDeployed(indexed address)
          topic0: "0x6aba272fbb56ad6b57dec51642e10e1dac0854694229d9a8bc7d2361a65bf441"
          handler: handleBillboardDeployed
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6aba272fbb56ad6b57dec51642e10e1dac0854694229d9a8bc7d2361a65bf441"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6aba272fbb56ad6b57dec51642e10e1dac0854694229d9a8bc7d2361a65bf441"
          handler: handleUnreadLog
        - event: Paused(address)
          topic0: "0x62e78cea01bee320cd4e420270b5ea74000d11b0c9f74754ebdbfc544b05a258"
          handler: handlePaused
        - event: Paused(indexed address)
          topic0: "0x62e78cea01bee320cd4e420270b5ea74000d11b0c9f74754ebdbfc544b05a258"
          handler: handlePaused
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x62e78cea01bee320cd4e420270b5ea74000d11b0c9f74754ebdbfc544b05a258"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x62e78cea01bee320cd4e420270b5ea74000d11b0c9f74754ebdbfc544b05a258"
          handler: handleUnreadLog
        - event: Unpaused(address)
          topic0: "0x5db9ee0a495bf2e6ff9c91a7834c1ba4fdd244a5e8aa4e537bd38aeae4b073aa"
          handler: handleUnpaused
        - event: Unpaused(indexed address)
          topic0: "0x5db9ee0a495bf2e6ff9c91a7834c1ba4fdd244a5e8aa4e537bd38aeae4b073aa"
          handler: handleUnpaused
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5db9ee0a495bf2e6ff9c91a7834c1ba4fdd244a5e8aa4e537bd38aeae4b073aa"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5db9ee0a495bf2e6ff9c91a7834c1ba4fdd244a5e8aa4e537bd38aeae4b073aa"
          handler: handleUnreadLog
        - event: FixedFeeSet(address,address,uint256)
          topic0: "0xe2063748a23a93c37b9fdd03af98df6477437787664fb0c73a702252bae99316"
          handler: handleFixedFeeSet
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xe2063748a23a93c37b9fdd03af98df6477437787664fb0c73a702252bae99316"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe2063748a23a93c37b9fdd03af98df6477437787664fb0c73a702252bae99316"
          handler: handleUnreadLog
        - event: FixedFeeSet(indexed address,indexed address,indexed uint256)
          topic0: "0xe2063748a23a93c37b9fdd03af98df6477437787664fb0c73a702252bae99316"
          handler: handleFixedFeeSet
        - event: VolumeBasedFeeSet(address,uint16)
          topic0: "0x824f96b6804e063a6170b363c0efeec63369122164c893f46d8f71944f732665"
          handler: handleVolumeBasedFeeSet
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x824f96b6804e063a6170b363c0efeec63369122164c893f46d8f71944f732665"
          handler: handleUnreadLog
        - event: VolumeBasedFeeSet(indexed address,indexed uint16)
          topic0: "0x824f96b6804e063a6170b363c0efeec63369122164c893f46d8f71944f732665"
          handler: handleVolumeBasedFeeSet
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x824f96b6804e063a6170b363c0efeec63369122164c893f46d8f71944f732665"
          handler: handleUnreadLog
        - event: BillboardFeePaid(address,address,uint256)
          topic0: "0x1dc9b4ea25625269a83cd716894661047408f3a410f9f0c9bfe8d3d43d20cc44"
          handler: handleBillboardFeePaid
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x1dc9b4ea25625269a83cd716894661047408f3a410f9f0c9bfe8d3d43d20cc44"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1dc9b4ea25625269a83cd716894661047408f3a410f9f0c9bfe8d3d43d20cc44"
          handler: handleUnreadLog
        - event: BillboardFeePaid(indexed address,indexed address,indexed uint256)
          topic0: "0x1dc9b4ea25625269a83cd716894661047408f3a410f9f0c9bfe8d3d43d20cc44"
          handler: handleBillboardFeePaid
        - event: FixedFeePaid(address,address,uint256)
          topic0: "0x8d788ac8be2eaf1035a62b19d03c2af2da408bf29e5396aa001126db1dbf098a"
          handler: handleFixedFeePaid
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8d788ac8be2eaf1035a62b19d03c2af2da408bf29e5396aa001126db1dbf098a"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8d788ac8be2eaf1035a62b19d03c2af2da408bf29e5396aa001126db1dbf098a"
          handler: handleUnreadLog
        - event: FixedFeePaid(indexed address,indexed address,indexed uint256)
          topic0: "0x8d788ac8be2eaf1035a62b19d03c2af2da408bf29e5396aa001126db1dbf098a"
          handler: handleFixedFeePaid
        - event: VolumeFeePaid(address,address,uint256)
          topic0: "0xd253b36d6ff7c86a5c9d8b5531a031c42b3ccf1b162c2e0232c9d13e1d6478c3"
          handler: handleVolumeFeePaid
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xd253b36d6ff7c86a5c9d8b5531a031c42b3ccf1b162c2e0232c9d13e1d6478c3"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xd253b36d6ff7c86a5c9d8b5531a031c42b3ccf1b162c2e0232c9d13e1d6478c3"
          handler: handleUnreadLog
        - event: VolumeFeePaid(indexed address,indexed address,indexed uint256)
          topic0: "0xd253b36d6ff7c86a5c9d8b5531a031c42b3ccf1b162c2e0232c9d13e1d6478c3"
          handler: handleVolumeFeePaid
        - event: OfferCreated(indexed uint256,address,address,uint256,address,uint256,uint256,uint256)
          topic0: "0x969aac5dfc31492708d2d54e18ca6e7526b82410ccf10ca5c44bb2a68bfbc8f4"
          handler: handleOfferCreated
        - event: OfferCreated(uint256,address,address,uint256,address,uint256,uint256,uint256)
          topic0: "0x969aac5dfc31492708d2d54e18ca6e7526b82410ccf10ca5c44bb2a68bfbc8f4"
          handler: handleOfferCreated
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x969aac5dfc31492708d2d54e18ca6e7526b82410ccf10ca5c44bb2a68bfbc8f4"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x969aac5dfc31492708d2d54e18ca6e7526b82410ccf10ca5c44bb2a68bfbc8f4"
          handler: handleUnreadLog
        - event: UpdatedOffer(indexed uint256,address,address,uint256,address,uint256,uint256)
          topic0: "0x970a731f62ca00f5b3e2b7111725b9770c0010be954e06c18aa009a45ff40758"
          handler: handleUpdatedOffer
        - event: UpdatedOffer(uint256,address,address,uint256,address,uint256,uint256)
          topic0: "0x970a731f62ca00f5b3e2b7111725b9770c0010be954e06c18aa009a45ff40758"
          handler: handleUpdatedOffer
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x970a731f62ca00f5b3e2b7111725b9770c0010be954e06c18aa009a45ff40758"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x970a731f62ca00f5b3e2b7111725b9770c0010be954e06c18aa009a45ff40758"
          handler: handleUnreadLog
        - event: OfferPartiallyFilled(indexed uint256,uint256,uint256,address)
          topic0: "0xfa2d3678cd5e93ee76b4690899639a07de4536976321428ef300b7e4cd305647"
          handler: handleOfferPartiallyFilled
        - event: OfferPartiallyFilled(uint256,uint256,uint256,address)
          topic0: "0xfa2d3678cd5e93ee76b4690899639a07de4536976321428ef300b7e4cd305647"
          handler: handleOfferPartiallyFilled
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfa2d3678cd5e93ee76b4690899639a07de4536976321428ef300b7e4cd305647"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfa2d3678cd5e93ee76b4690899639a07de4536976321428ef300b7e4cd305647"
          handler: handleUnreadLog
        - event: PartialOfferCreated(indexed uint256,indexed uint256,address,address,uint256,address,uint256,uint256)
          topic0: "0xae28a3a577c18438ab8a2b417e6027d36cdc69e129268c9c14cfc8b19a05598d"
          handler: handlePartialOfferCreated
        - event: PartialOfferCreated(uint256,uint256,address,address,uint256,address,uint256,uint256)
          topic0: "0xae28a3a577c18438ab8a2b417e6027d36cdc69e129268c9c14cfc8b19a05598d"
          handler: handlePartialOfferCreated
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xae28a3a577c18438ab8a2b417e6027d36cdc69e129268c9c14cfc8b19a05598d"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xae28a3a577c18438ab8a2b417e6027d36cdc69e129268c9c14cfc8b19a05598d"
          handler: handleUnreadLog
        - event: OfferFilled(indexed uint256,address)
          topic0: "0x5d765eb51e536f359aef93959a103b41dc14a0c97bbae23d75d39df75a2f1361"
          handler: handleOfferFilled
        - event: OfferFilled(uint256,address)
          topic0: "0x5d765eb51e536f359aef93959a103b41dc14a0c97bbae23d75d39df75a2f1361"
          handler: handleOfferFilled
        - event: OfferFilled(indexed uint256,indexed address)
          topic0: "0x5d765eb51e536f359aef93959a103b41dc14a0c97bbae23d75d39df75a2f1361"
          handler: handleOfferFilled
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5d765eb51e536f359aef93959a103b41dc14a0c97bbae23d75d39df75a2f1361"
          handler: handleUnreadLog
        - event: OfferCancelled(indexed uint256)
          topic0: "0xc28b4aed030bfacc245c0501326e1beb8c0ef0d60e4edc21067fdeb52da2a7aa"
          handler: handleOfferCancelled
        - event: OfferCancelled(uint256)
          topic0: "0xc28b4aed030bfacc245c0501326e1beb8c0ef0d60e4edc21067fdeb52da2a7aa"
          handler: handleOfferCancelled
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc28b4aed030bfacc245c0501326e1beb8c0ef0d60e4edc21067fdeb52da2a7aa"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc28b4aed030bfacc245c0501326e1beb8c0ef0d60e4edc21067fdeb52da2a7aa"
          handler: handleUnreadLog
        - event: OfferPruned(indexed uint256)
          topic0: "0x80a240a63d08095a38fa8a8c0e1dba4aa19e66d6726f2de6050838ff2f519322"
          handler: handleOfferPruned
        - event: OfferPruned(uint256)
          topic0: "0x80a240a63d08095a38fa8a8c0e1dba4aa19e66d6726f2de6050838ff2f519322"
          handler: handleOfferPruned
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x80a240a63d08095a38fa8a8c0e1dba4aa19e66d6726f2de6050838ff2f519322"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x80a240a63d08095a38fa8a8c0e1dba4aa19e66d6726f2de6050838ff2f519322"
          handler: handleUnreadLog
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
          file: ./abis/Collection.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: Transfer(indexed address,indexed address,indexed uint256)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleErc721Transfer
        - event: Transfer(address,address,uint256)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleErc721Transfer
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleUnreadLog
        - event: ConsecutiveTransfer(indexed uint256,uint256,indexed address,indexed address)
          topic0: "0xdeaa91b6123d068f5821d0fb0678463d1a8a6079fe8af5de3ce5e896dcf9133d"
          handler: handleConsecutiveTransfer
        - event: ConsecutiveTransfer(uint256,uint256,address,address)
          topic0: "0xdeaa91b6123d068f5821d0fb0678463d1a8a6079fe8af5de3ce5e896dcf9133d"
          handler: handleConsecutiveTransfer
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xdeaa91b6123d068f5821d0fb0678463d1a8a6079fe8af5de3ce5e896dcf9133d"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xdeaa91b6123d068f5821d0fb0678463d1a8a6079fe8af5de3ce5e896dcf9133d"
          handler: handleUnreadLog
        - event: Approval(indexed address,indexed address,indexed uint256)
          topic0: "0x8c5be1e5ebec7d5bd14f71427d1e84f3dd0314c0f7b2291e5b200ac8c7c3b925"
          handler: handleApproval
        - event: Approval(address,address,uint256)
          topic0: "0x8c5be1e5ebec7d5bd14f71427d1e84f3dd0314c0f7b2291e5b200ac8c7c3b925"
          handler: handleApproval
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8c5be1e5ebec7d5bd14f71427d1e84f3dd0314c0f7b2291e5b200ac8c7c3b925"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8c5be1e5ebec7d5bd14f71427d1e84f3dd0314c0f7b2291e5b200ac8c7c3b925"
          handler: handleUnreadLog
        - event: ApprovalForAll(indexed address,indexed address,bool)
          topic0: "0x17307eab39ab6107e8899845ad3d59bd9653f200f220920489ca2b5937696c31"
          handler: handleApprovalForAll
        - event: ApprovalForAll(address,address,bool)
          topic0: "0x17307eab39ab6107e8899845ad3d59bd9653f200f220920489ca2b5937696c31"
          handler: handleApprovalForAll
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x17307eab39ab6107e8899845ad3d59bd9653f200f220920489ca2b5937696c31"
          handler: handleUnreadLog
        - event: ApprovalForAll(indexed address,indexed address,indexed bool)
          topic0: "0x17307eab39ab6107e8899845ad3d59bd9653f200f220920489ca2b5937696c31"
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
          file: ./abis/Collection.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: ApprovalForAll(indexed address,indexed address,bool)
          topic0: "0x17307eab39ab6107e8899845ad3d59bd9653f200f220920489ca2b5937696c31"
          handler: handleApprovalForAll
        - event: ApprovalForAll(address,address,bool)
          topic0: "0x17307eab39ab6107e8899845ad3d59bd9653f200f220920489ca2b5937696c31"
          handler: handleApprovalForAll
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x17307eab39ab6107e8899845ad3d59bd9653f200f220920489ca2b5937696c31"
          handler: handleUnreadLog
        - event: ApprovalForAll(indexed address,indexed address,indexed bool)
          topic0: "0x17307eab39ab6107e8899845ad3d59bd9653f200f220920489ca2b5937696c31"
          handler: handleApprovalForAll
        - event: TransferSingle(indexed address,indexed address,indexed address,uint256,uint256)
          topic0: "0xc3d58168c5ae7397731d063d5bbf3d657854427343f4c083240f7aacaa2d0f62"
          handler: handleTransferSingle
        - event: TransferSingle(address,address,address,uint256,uint256)
          topic0: "0xc3d58168c5ae7397731d063d5bbf3d657854427343f4c083240f7aacaa2d0f62"
          handler: handleTransferSingle
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xc3d58168c5ae7397731d063d5bbf3d657854427343f4c083240f7aacaa2d0f62"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc3d58168c5ae7397731d063d5bbf3d657854427343f4c083240f7aacaa2d0f62"
          handler: handleUnreadLog
        - event: TransferBatch(indexed address,indexed address,indexed address,uint256[],uint256[])
          topic0: "0x4a39dc06d4c0dbc64b70af90fd698a233a518aa5d07e595d983b8c0526c8f7fb"
          handler: handleTransferBatch
        - event: TransferBatch(address,address,address,uint256[],uint256[])
          topic0: "0x4a39dc06d4c0dbc64b70af90fd698a233a518aa5d07e595d983b8c0526c8f7fb"
          handler: handleTransferBatch
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x4a39dc06d4c0dbc64b70af90fd698a233a518aa5d07e595d983b8c0526c8f7fb"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4a39dc06d4c0dbc64b70af90fd698a233a518aa5d07e595d983b8c0526c8f7fb"
          handler: handleUnreadLog
        - event: URI(string,indexed uint256)
          topic0: "0x6bb7ff708619ba0610cba295a58592e0451dee2622938c8755667688daf3529b"
          handler: handleURI
        - event: URI(string,uint256)
          topic0: "0x6bb7ff708619ba0610cba295a58592e0451dee2622938c8755667688daf3529b"
          handler: handleURI
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6bb7ff708619ba0610cba295a58592e0451dee2622938c8755667688daf3529b"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6bb7ff708619ba0610cba295a58592e0451dee2622938c8755667688daf3529b"
          handler: handleUnreadLog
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
          file: ./abis/Compliance.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: ModuleAdded(indexed address)
          topic0: "0xead6a006345da1073a106d5f32372d2d2204f46cb0b4bca8f5ebafcbbed12b8a"
          handler: handleModuleAdded
        - event: ModuleAdded(address)
          topic0: "0xead6a006345da1073a106d5f32372d2d2204f46cb0b4bca8f5ebafcbbed12b8a"
          handler: handleModuleAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xead6a006345da1073a106d5f32372d2d2204f46cb0b4bca8f5ebafcbbed12b8a"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xead6a006345da1073a106d5f32372d2d2204f46cb0b4bca8f5ebafcbbed12b8a"
          handler: handleUnreadLog
        - event: ModuleRemoved(indexed address)
          topic0: "0x0a1ee69f55c33d8467c69ca59ce2007a737a88603d75392972520bf67cb513b8"
          handler: handleModuleRemoved
        - event: ModuleRemoved(address)
          topic0: "0x0a1ee69f55c33d8467c69ca59ce2007a737a88603d75392972520bf67cb513b8"
          handler: handleModuleRemoved
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x0a1ee69f55c33d8467c69ca59ce2007a737a88603d75392972520bf67cb513b8"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x0a1ee69f55c33d8467c69ca59ce2007a737a88603d75392972520bf67cb513b8"
          handler: handleUnreadLog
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
          file: ./abis/Distributor.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: DistributionAnnounced(indexed uint256,indexed address,uint256,address,uint256,uint256)
          topic0: "0xfa30fa4b1aaf34379eff92506b232a6454be7c507ea7bfde8c3f743ea8ab53ff"
          handler: handleDistributionAnnounced
        - event: DistributionAnnounced(uint256,address,uint256,address,uint256,uint256)
          topic0: "0xfa30fa4b1aaf34379eff92506b232a6454be7c507ea7bfde8c3f743ea8ab53ff"
          handler: handleDistributionAnnounced
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xfa30fa4b1aaf34379eff92506b232a6454be7c507ea7bfde8c3f743ea8ab53ff"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfa30fa4b1aaf34379eff92506b232a6454be7c507ea7bfde8c3f743ea8ab53ff"
          handler: handleUnreadLog
        - event: DividendAllocated(indexed uint256,indexed address,uint256)
          topic0: "0x8aa7080a7748af3256397eed7d04b8fce5b29a62ca6471d9bfbab183a62345b4"
          handler: handleDividendAllocated
        - event: DividendAllocated(uint256,address,uint256)
          topic0: "0x8aa7080a7748af3256397eed7d04b8fce5b29a62ca6471d9bfbab183a62345b4"
          handler: handleDividendAllocated
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8aa7080a7748af3256397eed7d04b8fce5b29a62ca6471d9bfbab183a62345b4"
          handler: handleUnreadLog
        - event: DividendAllocated(indexed uint256,indexed address,indexed uint256)
          topic0: "0x8aa7080a7748af3256397eed7d04b8fce5b29a62ca6471d9bfbab183a62345b4"
          handler: handleDividendAllocated
        - event: DividendClaimed(indexed uint256,indexed address,uint256)
          topic0: "0xa1594d215a577c1905bcb0b5b186a40a0104714277441d4b2ac428c89bf7f4b1"
          handler: handleDividendClaimed
        - event: DividendClaimed(uint256,address,uint256)
          topic0: "0xa1594d215a577c1905bcb0b5b186a40a0104714277441d4b2ac428c89bf7f4b1"
          handler: handleDividendClaimed
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xa1594d215a577c1905bcb0b5b186a40a0104714277441d4b2ac428c89bf7f4b1"
          handler: handleUnreadLog
        - event: DividendClaimed(indexed uint256,indexed address,indexed uint256)
          topic0: "0xa1594d215a577c1905bcb0b5b186a40a0104714277441d4b2ac428c89bf7f4b1"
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
          file: ./abis/Governor.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: ProposalCreated(uint256,address,address[],uint256[],string[],bytes[],uint256,uint256,string)
          topic0: "0x7d84a6263ae0d98d3329bd7b46bb4e8d6f98cd35a7adb45c274c8b7fd5ebd5e0"
          handler: handleProposalCreated
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x7d84a6263ae0d98d3329bd7b46bb4e8d6f98cd35a7adb45c274c8b7fd5ebd5e0"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7d84a6263ae0d98d3329bd7b46bb4e8d6f98cd35a7adb45c274c8b7fd5ebd5e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7d84a6263ae0d98d3329bd7b46bb4e8d6f98cd35a7adb45c274c8b7fd5ebd5e0"
          handler: handleUnreadLog
        - event: ProposalExtended(indexed uint256,uint64)
          topic0: "0x541f725fb9f7c98a30cc9c0ff32fbb14358cd7159c847a3aa20a2bdc442ba511"
          handler: handleProposalExtended
        - event: ProposalExtended(uint256,uint64)
          topic0: "0x541f725fb9f7c98a30cc9c0ff32fbb14358cd7159c847a3aa20a2bdc442ba511"
          handler: handleProposalExtended
        - event: ProposalExtended(indexed uint256,indexed uint64)
          topic0: "0x541f725fb9f7c98a30cc9c0ff32fbb14358cd7159c847a3aa20a2bdc442ba511"
          handler: handleProposalExtended
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x541f725fb9f7c98a30cc9c0ff32fbb14358cd7159c847a3aa20a2bdc442ba511"
          handler: handleUnreadLog
        - event: ProposalQueued(uint256,uint256)
          topic0: "0x9a2e42fd6722813d69113e7d0079d3d940171428df7373df9c7f7617cfda2892"
          handler: handleProposalQueued
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x9a2e42fd6722813d69113e7d0079d3d940171428df7373df9c7f7617cfda2892"
          handler: handleUnreadLog
        - event: ProposalQueued(indexed uint256,indexed uint256)
          topic0: "0x9a2e42fd6722813d69113e7d0079d3d940171428df7373df9c7f7617cfda2892"
          handler: handleProposalQueued
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x9a2e42fd6722813d69113e7d0079d3d940171428df7373df9c7f7617cfda2892"
          handler: handleUnreadLog
        - event: ProposalExecuted(uint256)
          topic0: "0x712ae1383f79ac853f8d882153778e0260ef8f03b504e2866e0593e04d2b291f"
          handler: handleProposalExecuted
        - event: ProposalExecuted(indexed uint256)
          topic0: "0x712ae1383f79ac853f8d882153778e0260ef8f03b504e2866e0593e04d2b291f"
          handler: handleProposalExecuted
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x712ae1383f79ac853f8d882153778e0260ef8f03b504e2866e0593e04d2b291f"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x712ae1383f79ac853f8d882153778e0260ef8f03b504e2866e0593e04d2b291f"
          handler: handleUnreadLog
        - event: ProposalCanceled(uint256)
          topic0: "0x789cf55be980739dad1d0699b93b58e806b51c9d96619bfa8fe0a28abaa7b30c"
          handler: handleProposalCanceled
        - event: ProposalCanceled(indexed uint256)
          topic0: "0x789cf55be980739dad1d0699b93b58e806b51c9d96619bfa8fe0a28abaa7b30c"
          handler: handleProposalCanceled
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x789cf55be980739dad1d0699b93b58e806b51c9d96619bfa8fe0a28abaa7b30c"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x789cf55be980739dad1d0699b93b58e806b51c9d96619bfa8fe0a28abaa7b30c"
          handler: handleUnreadLog
        - event: VoteCast(indexed address,uint256,uint8,uint256,string)
          topic0: "0xb8e138887d0aa13bab447e82de9d5c1777041ecd21ca36ba824ff1e6c07ddda4"
          handler: handleVoteCast
        - event: VoteCast(address,uint256,uint8,uint256,string)
          topic0: "0xb8e138887d0aa13bab447e82de9d5c1777041ecd21ca36ba824ff1e6c07ddda4"
          handler: handleVoteCast
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xb8e138887d0aa13bab447e82de9d5c1777041ecd21ca36ba824ff1e6c07ddda4"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xb8e138887d0aa13bab447e82de9d5c1777041ecd21ca36ba824ff1e6c07ddda4"
          handler: handleUnreadLog
        - event: VoteCastWithParams(indexed address,uint256,uint8,uint256,string,bytes)
          topic0: "0xe2babfbac5889a709b63bb7f598b324e08bc5a4fb9ec647fb3cbc9ec07eb8712"
          handler: handleVoteCast
        - event: VoteCastWithParams(address,uint256,uint8,uint256,string,bytes)
          topic0: "0xe2babfbac5889a709b63bb7f598b324e08bc5a4fb9ec647fb3cbc9ec07eb8712"
          handler: handleVoteCast
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe2babfbac5889a709b63bb7f598b324e08bc5a4fb9ec647fb3cbc9ec07eb8712"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe2babfbac5889a709b63bb7f598b324e08bc5a4fb9ec647fb3cbc9ec07eb8712"
          handler: handleUnreadLog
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
          file: ./abis/Diamond.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: DiamondCut((address,uint8,bytes4[])[],address,bytes)
          topic0: "0x8faa70878671ccd212d20771b795c50af8fd3ff6cf27f4bde57e5d4de0aeb673"
          handler: handleDiamondCut
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8faa70878671ccd212d20771b795c50af8fd3ff6cf27f4bde57e5d4de0aeb673"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8faa70878671ccd212d20771b795c50af8fd3ff6cf27f4bde57e5d4de0aeb673"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8faa70878671ccd212d20771b795c50af8fd3ff6cf27f4bde57e5d4de0aeb673"
          handler: handleUnreadLog
        - event: DiamondFunctionAdded(indexed bytes4,indexed address)
          topic0: "0x8ebe71df07c7735e3354de642e0e78bd4883f86387fd862933fb2bda80a33ac4"
          handler: handleDiamondFunctionAdded
        - event: DiamondFunctionAdded(bytes4,address)
          topic0: "0x8ebe71df07c7735e3354de642e0e78bd4883f86387fd862933fb2bda80a33ac4"
          handler: handleDiamondFunctionAdded
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8ebe71df07c7735e3354de642e0e78bd4883f86387fd862933fb2bda80a33ac4"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8ebe71df07c7735e3354de642e0e78bd4883f86387fd862933fb2bda80a33ac4"
          handler: handleUnreadLog
        - event: DiamondFunctionReplaced(indexed bytes4,indexed address,indexed address)
          topic0: "0x7b4ab0df34c3bd1da54befe627195f88272a902f9af7967462c3effff05e1844"
          handler: handleDiamondFunctionReplaced
        - event: DiamondFunctionReplaced(bytes4,address,address)
          topic0: "0x7b4ab0df34c3bd1da54befe627195f88272a902f9af7967462c3effff05e1844"
          handler: handleDiamondFunctionReplaced
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x7b4ab0df34c3bd1da54befe627195f88272a902f9af7967462c3effff05e1844"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7b4ab0df34c3bd1da54befe627195f88272a902f9af7967462c3effff05e1844"
          handler: handleUnreadLog
        - event: DiamondFunctionRemoved(indexed bytes4,indexed address)
          topic0: "0xa24c9d3a0f634225f6932b85d43ff7a2dcb0b8778ad4caedbc13c840f5e4fd6d"
          handler: handleDiamondFunctionRemoved
        - event: DiamondFunctionRemoved(bytes4,address)
          topic0: "0xa24c9d3a0f634225f6932b85d43ff7a2dcb0b8778ad4caedbc13c840f5e4fd6d"
          handler: handleDiamondFunctionRemoved
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xa24c9d3a0f634225f6932b85d43ff7a2dcb0b8778ad4caedbc13c840f5e4fd6d"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xa24c9d3a0f634225f6932b85d43ff7a2dcb0b8778ad4caedbc13c840f5e4fd6d"
          handler: handleUnreadLog
        - event: FacetAdded(indexed address)
          topic0: "0xb1402aba9d05dd599288decc0d800edc4333a3f1830ed911faea354de802f458"
          handler: handleFacetAdded
        - event: FacetAdded(address)
          topic0: "0xb1402aba9d05dd599288decc0d800edc4333a3f1830ed911faea354de802f458"
          handler: handleFacetAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xb1402aba9d05dd599288decc0d800edc4333a3f1830ed911faea354de802f458"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xb1402aba9d05dd599288decc0d800edc4333a3f1830ed911faea354de802f458"
          handler: handleUnreadLog
        - event: FacetReplaced(indexed address,indexed address)
          topic0: "0x257de3664eaa2eca41d1bf7490fa4c2caea21f6d6c405227a79a76aeea100130"
          handler: handleFacetReplaced
        - event: FacetReplaced(address,address)
          topic0: "0x257de3664eaa2eca41d1bf7490fa4c2caea21f6d6c405227a79a76aeea100130"
          handler: handleFacetReplaced
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x257de3664eaa2eca41d1bf7490fa4c2caea21f6d6c405227a79a76aeea100130"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x257de3664eaa2eca41d1bf7490fa4c2caea21f6d6c405227a79a76aeea100130"
          handler: handleUnreadLog
        - event: FacetRemoved(indexed address)
          topic0: "0xfa3c0081aeabdcb0dfd9d032decbe874f2c7e8b3345af61d05c3a359574ba969"
          handler: handleFacetRemoved
        - event: FacetRemoved(address)
          topic0: "0xfa3c0081aeabdcb0dfd9d032decbe874f2c7e8b3345af61d05c3a359574ba969"
          handler: handleFacetRemoved
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfa3c0081aeabdcb0dfd9d032decbe874f2c7e8b3345af61d05c3a359574ba969"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfa3c0081aeabdcb0dfd9d032decbe874f2c7e8b3345af61d05c3a359574ba969"
          handler: handleUnreadLog
        - event: DiamondDelegateCall(indexed address,bytes)
          topic0: "0xfb4514022f0c20335bef459c51d3b7d7ec4a30ac3ab8ccc1b3f83422c51ff3fc"
          handler: handleDiamondDelegateCall
        - event: DiamondDelegateCall(address,bytes)
          topic0: "0xfb4514022f0c20335bef459c51d3b7d7ec4a30ac3ab8ccc1b3f83422c51ff3fc"
          handler: handleDiamondDelegateCall
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfb4514022f0c20335bef459c51d3b7d7ec4a30ac3ab8ccc1b3f83422c51ff3fc"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfb4514022f0c20335bef459c51d3b7d7ec4a30ac3ab8ccc1b3f83422c51ff3fc"
          handler: handleUnreadLog
        - event: DiamondMetadata(indexed bytes32,bytes)
          topic0: "0xe554490be3732d6c1d73f1f31f5728456ac9b5bd3bee232399e7a8e48d8243fb"
          handler: handleDiamondMetadata
        - event: DiamondMetadata(bytes32,bytes)
          topic0: "0xe554490be3732d6c1d73f1f31f5728456ac9b5bd3bee232399e7a8e48d8243fb"
          handler: handleDiamondMetadata
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe554490be3732d6c1d73f1f31f5728456ac9b5bd3bee232399e7a8e48d8243fb"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe554490be3732d6c1d73f1f31f5728456ac9b5bd3bee232399e7a8e48d8243fb"
          handler: handleUnreadLog
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleDiamondOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleDiamondOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: OwnershipTransferStarted(indexed address,indexed address)
          topic0: "0x38d16b8cac22d99fc7c124b9cd0de2d3fa1faef420bfe791d8c362d765e22700"
          handler: handleOwnershipTransferStarted
        - event: OwnershipTransferStarted(address,address)
          topic0: "0x38d16b8cac22d99fc7c124b9cd0de2d3fa1faef420bfe791d8c362d765e22700"
          handler: handleOwnershipTransferStarted
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x38d16b8cac22d99fc7c124b9cd0de2d3fa1faef420bfe791d8c362d765e22700"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x38d16b8cac22d99fc7c124b9cd0de2d3fa1faef420bfe791d8c362d765e22700"
          handler: handleUnreadLog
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
          file: ./abis/DiamondSettings.json
        - name: Diamond
          file: ./subgraph/diamonds/abis/Diamond.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: DiamondConfigured(indexed address,(address,address,address,string,string))
          topic0: "0x6060a31c6ca768cabf719a6c3784eb2f26246682dee6cb60a3be380c70c0a27a"
          handler: handleDiamondConfigured
        - event: DiamondConfigured(address,(address,address,address,string,string))
          topic0: "0x6060a31c6ca768cabf719a6c3784eb2f26246682dee6cb60a3be380c70c0a27a"
          handler: handleDiamondConfigured
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6060a31c6ca768cabf719a6c3784eb2f26246682dee6cb60a3be380c70c0a27a"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6060a31c6ca768cabf719a6c3784eb2f26246682dee6cb60a3be380c70c0a27a"
          handler: handleUnreadLog
        - event: MetadataUpdated(indexed address,string,string)
          topic0: "0x6c1850fce35387a891e82ca88e975790ab6f0709e9ed6842e01397f296012a7e"
          handler: handleMetadataUpdated
        - event: MetadataUpdated(address,string,string)
          topic0: "0x6c1850fce35387a891e82ca88e975790ab6f0709e9ed6842e01397f296012a7e"
          handler: handleMetadataUpdated
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6c1850fce35387a891e82ca88e975790ab6f0709e9ed6842e01397f296012a7e"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6c1850fce35387a891e82ca88e975790ab6f0709e9ed6842e01397f296012a7e"
          handler: handleUnreadLog
        - event: OwnershipTransferred(indexed address,indexed address,indexed address)
          topic0: "0xc8894f26f396ce8c004245c8b7cd1b92103a6e4302fcbab883987149ac01b7ec"
          handler: handleSettingsOwnerChanged
        - event: OwnershipTransferred(address,address,address)
          topic0: "0xc8894f26f396ce8c004245c8b7cd1b92103a6e4302fcbab883987149ac01b7ec"
          handler: handleSettingsOwnerChanged
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xc8894f26f396ce8c004245c8b7cd1b92103a6e4302fcbab883987149ac01b7ec"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc8894f26f396ce8c004245c8b7cd1b92103a6e4302fcbab883987149ac01b7ec"
          handler: handleUnreadLog
  - kind: ethereum
    name: DvdManagerTemplate
    network: demo
    source:
      abi: DvdManager
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/offers/index.ts
      entities:
        - DvdFee
      abis:
        - name: DvdManager
          file: ./abis/DvdManager.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: DVDTransferInitiated(indexed bytes32,address,indexed address,uint256,address,indexed address,uint256)
          topic0: "0x1eff5dd2c180a5889d45725b98546e9d8c28331caac1c279a0fdc3fe18eb29e5"
          handler: handleDVDTransferInitiated
        - event: DVDTransferInitiated(bytes32,address,address,uint256,address,address,uint256)
          topic0: "0x1eff5dd2c180a5889d45725b98546e9d8c28331caac1c279a0fdc3fe18eb29e5"
          handler: handleDVDTransferInitiated
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x1eff5dd2c180a5889d45725b98546e9d8c28331caac1c279a0fdc3fe18eb29e5"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1eff5dd2c180a5889d45725b98546e9d8c28331caac1c279a0fdc3fe18eb29e5"
          handler: handleUnreadLog
        - event: DVDTransferExecuted(indexed bytes32)
          topic0: "0x094682e7da443a5bb6ea2c900d20d36aaff04228fe22fc6dd65a58a37695be8b"
          handler: handleDVDTransferExecuted
        - event: DVDTransferExecuted(bytes32)
          topic0: "0x094682e7da443a5bb6ea2c900d20d36aaff04228fe22fc6dd65a58a37695be8b"
          handler: handleDVDTransferExecuted
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x094682e7da443a5bb6ea2c900d20d36aaff04228fe22fc6dd65a58a37695be8b"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x094682e7da443a5bb6ea2c900d20d36aaff04228fe22fc6dd65a58a37695be8b"
          handler: handleUnreadLog
        - event: DVDTransferCancelled(indexed bytes32)
          topic0: "0xb34dd23f375e48f42dfe5fbb1f8945e706c80dbfaec32c6e978fcf70091306c9"
          handler: handleDVDTransferCancelled
        - event: DVDTransferCancelled(bytes32)
          topic0: "0xb34dd23f375e48f42dfe5fbb1f8945e706c80dbfaec32c6e978fcf70091306c9"
          handler: handleDVDTransferCancelled
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xb34dd23f375e48f42dfe5fbb1f8945e706c80dbfaec32c6e978fcf70091306c9"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xb34dd23f375e48f42dfe5fbb1f8945e706c80dbfaec32c6e978fcf70091306c9"
          handler: handleUnreadLog
        - event: FeeModified(indexed bytes32,address,address,uint256,uint256,uint256,address,address)
          topic0: "0x2a53ccababe5ceadaebcbb25eb002de52dd1042821dee5cd6dd890c0651c535f"
          handler: handleFeeModified
        - event: FeeModified(bytes32,address,address,uint256,uint256,uint256,address,address)
          topic0: "0x2a53ccababe5ceadaebcbb25eb002de52dd1042821dee5cd6dd890c0651c535f"
          handler: handleFeeModified
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2a53ccababe5ceadaebcbb25eb002de52dd1042821dee5cd6dd890c0651c535f"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2a53ccababe5ceadaebcbb25eb002de52dd1042821dee5cd6dd890c0651c535f"
          handler: handleUnreadLog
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
          file: ./abis/TrexFactory.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: TREXSuiteDeployed(indexed address,address,address,address,address,address,indexed string)
          topic0: "0x057adae5fa3e9caa8a0d584edff60f61558d33f073412ec2d66d558b739e0a41"
          handler: handleTREXSuiteDeployed
        - event: Log1(indexed bytes32)
          topic0: "0x057adae5fa3e9caa8a0d584edff60f61558d33f073412ec2d66d558b739e0a41"
          handler: handleUnreadLog
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x057adae5fa3e9caa8a0d584edff60f61558d33f073412ec2d66d558b739e0a41"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x057adae5fa3e9caa8a0d584edff60f61558d33f073412ec2d66d558b739e0a41"
          handler: handleUnreadLog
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
          file: ./abis/IdentityFactory.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Deployed(indexed address)
          topic0: "0xf40fcec21964ffb566044d083b4073f29f7f7929110ea19e1b3ebe375d89055e"
          handler: handleIdentityDeployed
        - event: Deployed(address)
          topic0: "0xf40fcec21964ffb566044d083b4073f29f7f7929110ea19e1b3ebe375d89055e"
          handler: handleIdentityDeployed
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf40fcec21964ffb566044d083b4073f29f7f7929110ea19e1b3ebe375d89055e"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf40fcec21964ffb566044d083b4073f29f7f7929110ea19e1b3ebe375d89055e"
          handler: handleUnreadLog
        - event: WalletLinked(indexed address,indexed address)
          topic0: "0x8e0c709111388f5480579514d86663489ab1f206fe6da1a0c4d03ac8c318b3c6"
          handler: handleWalletLinked
        - event: WalletLinked(address,address)
          topic0: "0x8e0c709111388f5480579514d86663489ab1f206fe6da1a0c4d03ac8c318b3c6"
          handler: handleWalletLinked
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8e0c709111388f5480579514d86663489ab1f206fe6da1a0c4d03ac8c318b3c6"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8e0c709111388f5480579514d86663489ab1f206fe6da1a0c4d03ac8c318b3c6"
          handler: handleUnreadLog
        - event: WalletUnlinked(indexed address,indexed address)
          topic0: "0x35e6fc363a4bf723d53b26c1a751674aca9c3ead425f0591f84f5540ede86f12"
          handler: handleWalletUnlinked
        - event: WalletUnlinked(address,address)
          topic0: "0x35e6fc363a4bf723d53b26c1a751674aca9c3ead425f0591f84f5540ede86f12"
          handler: handleWalletUnlinked
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x35e6fc363a4bf723d53b26c1a751674aca9c3ead425f0591f84f5540ede86f12"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x35e6fc363a4bf723d53b26c1a751674aca9c3ead425f0591f84f5540ede86f12"
          handler: handleUnreadLog
        - event: TokenLinked(indexed address,indexed address)
          topic0: "0xa8261d398ddc63db24cc53cd0c63c9464cabad1bc478ede2107b32c1c4010b7a"
          handler: handleTokenLinked
        - event: TokenLinked(address,address)
          topic0: "0xa8261d398ddc63db24cc53cd0c63c9464cabad1bc478ede2107b32c1c4010b7a"
          handler: handleTokenLinked
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xa8261d398ddc63db24cc53cd0c63c9464cabad1bc478ede2107b32c1c4010b7a"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xa8261d398ddc63db24cc53cd0c63c9464cabad1bc478ede2107b32c1c4010b7a"
          handler: handleUnreadLog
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
          file: ./abis/TrexGateway.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: FactorySet(indexed address)
          topic0: "0x1edf3afd4ac789736e00d216cd88be164ddcef26a6eedcc30cdb0cb62f3741b1"
          handler: handleFactorySet
        - event: FactorySet(address)
          topic0: "0x1edf3afd4ac789736e00d216cd88be164ddcef26a6eedcc30cdb0cb62f3741b1"
          handler: handleFactorySet
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1edf3afd4ac789736e00d216cd88be164ddcef26a6eedcc30cdb0cb62f3741b1"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1edf3afd4ac789736e00d216cd88be164ddcef26a6eedcc30cdb0cb62f3741b1"
          handler: handleUnreadLog
        - event: PublicDeploymentStatusSet(indexed bool)
          topic0: "0xf8be33baa430c4b62d2c9d79ab319d10cc41755a1fb65f85e64ca0632c29d0a4"
          handler: handlePublicDeploymentStatusSet
        - event: PublicDeploymentStatusSet(bool)
          topic0: "0xf8be33baa430c4b62d2c9d79ab319d10cc41755a1fb65f85e64ca0632c29d0a4"
          handler: handlePublicDeploymentStatusSet
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf8be33baa430c4b62d2c9d79ab319d10cc41755a1fb65f85e64ca0632c29d0a4"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf8be33baa430c4b62d2c9d79ab319d10cc41755a1fb65f85e64ca0632c29d0a4"
          handler: handleUnreadLog
        - event: DeploymentFeeEnabled(indexed bool)
          topic0: "0x576845931000b1b98d2173829911e0db5a788158585b3da38572ec01552217d5"
          handler: handleDeploymentFeeEnabled
        - event: DeploymentFeeEnabled(bool)
          topic0: "0x576845931000b1b98d2173829911e0db5a788158585b3da38572ec01552217d5"
          handler: handleDeploymentFeeEnabled
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x576845931000b1b98d2173829911e0db5a788158585b3da38572ec01552217d5"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x576845931000b1b98d2173829911e0db5a788158585b3da38572ec01552217d5"
          handler: handleUnreadLog
        - event: DeploymentFeeSet(indexed uint256,indexed address,indexed address)
          topic0: "0x62aa79f6e449920637ad5310ea6ef9c67a32aaa6a8b98cd6814452daf11213a3"
          handler: handleDeploymentFeeSet
        - event: DeploymentFeeSet(uint256,address,address)
          topic0: "0x62aa79f6e449920637ad5310ea6ef9c67a32aaa6a8b98cd6814452daf11213a3"
          handler: handleDeploymentFeeSet
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x62aa79f6e449920637ad5310ea6ef9c67a32aaa6a8b98cd6814452daf11213a3"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x62aa79f6e449920637ad5310ea6ef9c67a32aaa6a8b98cd6814452daf11213a3"
          handler: handleUnreadLog
        - event: FeeDiscountApplied(indexed address,uint16)
          topic0: "0xd254de1c4bdaafc52898e46f43ed993ee35724d55a0df75ebcb55f9f6c470dab"
          handler: handleFeeDiscountApplied
        - event: FeeDiscountApplied(address,uint16)
          topic0: "0xd254de1c4bdaafc52898e46f43ed993ee35724d55a0df75ebcb55f9f6c470dab"
          handler: handleFeeDiscountApplied
        - event: FeeDiscountApplied(indexed address,indexed uint16)
          topic0: "0xd254de1c4bdaafc52898e46f43ed993ee35724d55a0df75ebcb55f9f6c470dab"
          handler: handleFeeDiscountApplied
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xd254de1c4bdaafc52898e46f43ed993ee35724d55a0df75ebcb55f9f6c470dab"
          handler: handleUnreadLog
        - event: DeployerAdded(indexed address)
          topic0: "0x861a21548a3ee34d896ccac3668a9d65030aaf2cb7367a2ed13608014016a032"
          handler: handleDeployerAdded
        - event: DeployerAdded(address)
          topic0: "0x861a21548a3ee34d896ccac3668a9d65030aaf2cb7367a2ed13608014016a032"
          handler: handleDeployerAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x861a21548a3ee34d896ccac3668a9d65030aaf2cb7367a2ed13608014016a032"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x861a21548a3ee34d896ccac3668a9d65030aaf2cb7367a2ed13608014016a032"
          handler: handleUnreadLog
        - event: DeployerRemoved(indexed address)
          topic0: "0xfdb22628e87f888d060acc53d048a6a8400a5024f81f9dcb0606e723f238864a"
          handler: handleDeployerRemoved
        - event: DeployerRemoved(address)
          topic0: "0xfdb22628e87f888d060acc53d048a6a8400a5024f81f9dcb0606e723f238864a"
          handler: handleDeployerRemoved
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfdb22628e87f888d060acc53d048a6a8400a5024f81f9dcb0606e723f238864a"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfdb22628e87f888d060acc53d048a6a8400a5024f81f9dcb0606e723f238864a"
          handler: handleUnreadLog
        - event: GatewaySuiteDeploymentProcessed(indexed address,address,uint256)
          topic0: "0x3ddb07c2df247d32c71cd94e46f101dd4a4bcd5ce07afc925673aa63ba24960e"
          handler: handleGatewaySuiteDeploymentProcessed
          receipt: true
        - event: GatewaySuiteDeploymentProcessed(address,address,uint256)
          topic0: "0x3ddb07c2df247d32c71cd94e46f101dd4a4bcd5ce07afc925673aa63ba24960e"
          handler: handleGatewaySuiteDeploymentProcessed
          receipt: true
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x3ddb07c2df247d32c71cd94e46f101dd4a4bcd5ce07afc925673aa63ba24960e"
          handler: handleUnreadLog
        - event: GatewaySuiteDeploymentProcessed(indexed address,indexed address,indexed uint256)
          topic0: "0x3ddb07c2df247d32c71cd94e46f101dd4a4bcd5ce07afc925673aa63ba24960e"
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
          file: ./abis/Furnace.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Transfer(indexed address,indexed address,indexed uint256)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleTransfer
        - event: Transfer(address,address,uint256)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleTransfer
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleUnreadLog
        - event: FormulaAdded(indexed uint256,string,uint256,uint256,address[],uint256[],uint256[],address[],uint256[],uint256[],bool)
          topic0: "0x5bc7b69bc988766806fafeba9adee0178cb3ae4e85e0281893f7adc3c8a36a67"
          handler: handleFormulaAdded
        - event: FormulaAdded(uint256,string,uint256,uint256,address[],uint256[],uint256[],address[],uint256[],uint256[],bool)
          topic0: "0x5bc7b69bc988766806fafeba9adee0178cb3ae4e85e0281893f7adc3c8a36a67"
          handler: handleFormulaAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5bc7b69bc988766806fafeba9adee0178cb3ae4e85e0281893f7adc3c8a36a67"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5bc7b69bc988766806fafeba9adee0178cb3ae4e85e0281893f7adc3c8a36a67"
          handler: handleUnreadLog
        - event: FormulaRemoved(indexed uint256)
          topic0: "0xf67b46623a93a1ac057cbc2da7f643d1914669dd690b345c3e9c302f8e693c47"
          handler: handleFormulaRemoved
        - event: FormulaRemoved(uint256)
          topic0: "0xf67b46623a93a1ac057cbc2da7f643d1914669dd690b345c3e9c302f8e693c47"
          handler: handleFormulaRemoved
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf67b46623a93a1ac057cbc2da7f643d1914669dd690b345c3e9c302f8e693c47"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf67b46623a93a1ac057cbc2da7f643d1914669dd690b345c3e9c302f8e693c47"
          handler: handleUnreadLog
        - event: Enchanted(indexed address,indexed uint256,indexed uint256,uint256,address[],uint256[],address[],uint256[])
          topic0: "0x6bbaed4a65fb475e8edaf8c814b7ab4256c0870b86f7215f840d4485a2755c0b"
          handler: handleEnchanted
        - event: Enchanted(address,uint256,uint256,uint256,address[],uint256[],address[],uint256[])
          topic0: "0x6bbaed4a65fb475e8edaf8c814b7ab4256c0870b86f7215f840d4485a2755c0b"
          handler: handleEnchanted
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x6bbaed4a65fb475e8edaf8c814b7ab4256c0870b86f7215f840d4485a2755c0b"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6bbaed4a65fb475e8edaf8c814b7ab4256c0870b86f7215f840d4485a2755c0b"
          handler: handleUnreadLog
        - event: Disenchanted(indexed address,indexed uint256,indexed uint256)
          topic0: "0xe5346c2c49de4dedbd01c6c066c388b11cabe791d42d66697e9171241c00d35f"
          handler: handleDisenchanted
        - event: Disenchanted(address,uint256,uint256)
          topic0: "0xe5346c2c49de4dedbd01c6c066c388b11cabe791d42d66697e9171241c00d35f"
          handler: handleDisenchanted
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xe5346c2c49de4dedbd01c6c066c388b11cabe791d42d66697e9171241c00d35f"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe5346c2c49de4dedbd01c6c066c388b11cabe791d42d66697e9171241c00d35f"
          handler: handleUnreadLog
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
          file: ./abis/IdentityRegistry.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: ClaimTopicsRegistrySet(indexed address)
          topic0: "0x7170bf15b246e880b2369cd7c67d057760d8a35149e8c64dde91efa22bcc76d0"
          handler: handleClaimTopicsRegistrySet
        - event: ClaimTopicsRegistrySet(address)
          topic0: "0x7170bf15b246e880b2369cd7c67d057760d8a35149e8c64dde91efa22bcc76d0"
          handler: handleClaimTopicsRegistrySet
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7170bf15b246e880b2369cd7c67d057760d8a35149e8c64dde91efa22bcc76d0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7170bf15b246e880b2369cd7c67d057760d8a35149e8c64dde91efa22bcc76d0"
          handler: handleUnreadLog
        - event: IdentityStorageSet(indexed address)
          topic0: "0x2fa8b95c1db7afe99e3398f3792f008135cedc1fa26b0bb2ecd2352cd166d53c"
          handler: handleIdentityStorageSet
        - event: IdentityStorageSet(address)
          topic0: "0x2fa8b95c1db7afe99e3398f3792f008135cedc1fa26b0bb2ecd2352cd166d53c"
          handler: handleIdentityStorageSet
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2fa8b95c1db7afe99e3398f3792f008135cedc1fa26b0bb2ecd2352cd166d53c"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2fa8b95c1db7afe99e3398f3792f008135cedc1fa26b0bb2ecd2352cd166d53c"
          handler: handleUnreadLog
        - event: TrustedIssuersRegistrySet(indexed address)
          topic0: "0x1b98cb79e6f73020175fe87333f1b91ad6a881519c0afe30340c2599b2b4bde0"
          handler: handleTrustedIssuersRegistrySet
        - event: TrustedIssuersRegistrySet(address)
          topic0: "0x1b98cb79e6f73020175fe87333f1b91ad6a881519c0afe30340c2599b2b4bde0"
          handler: handleTrustedIssuersRegistrySet
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1b98cb79e6f73020175fe87333f1b91ad6a881519c0afe30340c2599b2b4bde0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1b98cb79e6f73020175fe87333f1b91ad6a881519c0afe30340c2599b2b4bde0"
          handler: handleUnreadLog
        - event: EligibilityChecksDisabled()
          topic0: "0xc6361f41860042cf052b65df890283c22e871386e28cc26149694eb47f78bc52"
          handler: handleEligibilityChecksDisabled
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xc6361f41860042cf052b65df890283c22e871386e28cc26149694eb47f78bc52"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc6361f41860042cf052b65df890283c22e871386e28cc26149694eb47f78bc52"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc6361f41860042cf052b65df890283c22e871386e28cc26149694eb47f78bc52"
          handler: handleUnreadLog
        - event: EligibilityChecksEnabled()
          topic0: "0xfca10a11ed0dfbf1debed410051164d62844ebf6ee7517998ec8bef6d84ae4bb"
          handler: handleEligibilityChecksEnabled
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xfca10a11ed0dfbf1debed410051164d62844ebf6ee7517998ec8bef6d84ae4bb"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfca10a11ed0dfbf1debed410051164d62844ebf6ee7517998ec8bef6d84ae4bb"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfca10a11ed0dfbf1debed410051164d62844ebf6ee7517998ec8bef6d84ae4bb"
          handler: handleUnreadLog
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
          file: ./abis/IdentityStorage.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: IdentityStored(indexed address,indexed address)
          topic0: "0x0030dea7e9c9afaa2e3c9810f2fc9b5181f1bad74ca5a8db85f746a33585e747"
          handler: handleIdentityStored
        - event: IdentityStored(address,address)
          topic0: "0x0030dea7e9c9afaa2e3c9810f2fc9b5181f1bad74ca5a8db85f746a33585e747"
          handler: handleIdentityStored
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x0030dea7e9c9afaa2e3c9810f2fc9b5181f1bad74ca5a8db85f746a33585e747"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x0030dea7e9c9afaa2e3c9810f2fc9b5181f1bad74ca5a8db85f746a33585e747"
          handler: handleUnreadLog
        - event: IdentityUnstored(indexed address,indexed address)
          topic0: "0xca6a4c3370b859312246e7f086284076e557997e10d856b716c23ab67067790b"
          handler: handleIdentityUnstored
        - event: IdentityUnstored(address,address)
          topic0: "0xca6a4c3370b859312246e7f086284076e557997e10d856b716c23ab67067790b"
          handler: handleIdentityUnstored
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xca6a4c3370b859312246e7f086284076e557997e10d856b716c23ab67067790b"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xca6a4c3370b859312246e7f086284076e557997e10d856b716c23ab67067790b"
          handler: handleUnreadLog
        - event: IdentityModified(indexed address,indexed address)
          topic0: "0x556ce885dfcea52155c773f1ed2e58781c51945c13030ab8f793c61f51d1b808"
          handler: handleIdentityModified
        - event: IdentityModified(address,address)
          topic0: "0x556ce885dfcea52155c773f1ed2e58781c51945c13030ab8f793c61f51d1b808"
          handler: handleIdentityModified
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x556ce885dfcea52155c773f1ed2e58781c51945c13030ab8f793c61f51d1b808"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x556ce885dfcea52155c773f1ed2e58781c51945c13030ab8f793c61f51d1b808"
          handler: handleUnreadLog
        - event: CountryModified(indexed address,indexed uint16)
          topic0: "0x20965fcdc6eed7ae398065b40ece4e732ba667992ca819fc54e80e9f2047c4cf"
          handler: handleCountryModified
        - event: CountryModified(address,uint16)
          topic0: "0x20965fcdc6eed7ae398065b40ece4e732ba667992ca819fc54e80e9f2047c4cf"
          handler: handleCountryModified
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x20965fcdc6eed7ae398065b40ece4e732ba667992ca819fc54e80e9f2047c4cf"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x20965fcdc6eed7ae398065b40ece4e732ba667992ca819fc54e80e9f2047c4cf"
          handler: handleUnreadLog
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
          file: ./abis/TopicsRegistry.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: ClaimTopicAdded(indexed uint256)
          topic0: "0x01c928b7f7ade2949e92366aa9454dbef3a416b731cf6ec786ba9595bbd814d6"
          handler: handleClaimTopicAdded
        - event: ClaimTopicAdded(uint256)
          topic0: "0x01c928b7f7ade2949e92366aa9454dbef3a416b731cf6ec786ba9595bbd814d6"
          handler: handleClaimTopicAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x01c928b7f7ade2949e92366aa9454dbef3a416b731cf6ec786ba9595bbd814d6"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x01c928b7f7ade2949e92366aa9454dbef3a416b731cf6ec786ba9595bbd814d6"
          handler: handleUnreadLog
        - event: ClaimTopicRemoved(indexed uint256)
          topic0: "0x0b1381093c776453c1bbe54fd68be1b235c65db61d099cb50d194b2991e0eec5"
          handler: handleClaimTopicRemoved
        - event: ClaimTopicRemoved(uint256)
          topic0: "0x0b1381093c776453c1bbe54fd68be1b235c65db61d099cb50d194b2991e0eec5"
          handler: handleClaimTopicRemoved
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x0b1381093c776453c1bbe54fd68be1b235c65db61d099cb50d194b2991e0eec5"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x0b1381093c776453c1bbe54fd68be1b235c65db61d099cb50d194b2991e0eec5"
          handler: handleUnreadLog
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
          file: ./abis/IssuersRegistry.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: TrustedIssuerAdded(indexed address,uint256[])
          topic0: "0xfedc33fd34859594822c0ff6f3f4f9fc279cc6d5cae53068f706a088e4500872"
          handler: handleTrustedIssuerAdded
        - event: TrustedIssuerAdded(address,uint256[])
          topic0: "0xfedc33fd34859594822c0ff6f3f4f9fc279cc6d5cae53068f706a088e4500872"
          handler: handleTrustedIssuerAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfedc33fd34859594822c0ff6f3f4f9fc279cc6d5cae53068f706a088e4500872"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfedc33fd34859594822c0ff6f3f4f9fc279cc6d5cae53068f706a088e4500872"
          handler: handleUnreadLog
        - event: ClaimTopicsUpdated(indexed address,uint256[])
          topic0: "0xec753cfc52044f61676f18a11e500093a9f2b1cd5e4942bc476f2b0438159bcf"
          handler: handleClaimTopicsUpdated
        - event: ClaimTopicsUpdated(address,uint256[])
          topic0: "0xec753cfc52044f61676f18a11e500093a9f2b1cd5e4942bc476f2b0438159bcf"
          handler: handleClaimTopicsUpdated
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xec753cfc52044f61676f18a11e500093a9f2b1cd5e4942bc476f2b0438159bcf"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xec753cfc52044f61676f18a11e500093a9f2b1cd5e4942bc476f2b0438159bcf"
          handler: handleUnreadLog
        - event: TrustedIssuerRemoved(indexed address)
          topic0: "0x2214ded40113cc3fb63fc206cafee88270b0a903dac7245d54efdde30ebb0321"
          handler: handleTrustedIssuerRemoved
        - event: TrustedIssuerRemoved(address)
          topic0: "0x2214ded40113cc3fb63fc206cafee88270b0a903dac7245d54efdde30ebb0321"
          handler: handleTrustedIssuerRemoved
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2214ded40113cc3fb63fc206cafee88270b0a903dac7245d54efdde30ebb0321"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2214ded40113cc3fb63fc206cafee88270b0a903dac7245d54efdde30ebb0321"
          handler: handleUnreadLog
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
          file: ./abis/IssuerList.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: TrustedIssuerAdded(indexed address,uint256[])
          topic0: "0xfedc33fd34859594822c0ff6f3f4f9fc279cc6d5cae53068f706a088e4500872"
          handler: handleIssuerTopics
        - event: TrustedIssuerAdded(address,uint256[])
          topic0: "0xfedc33fd34859594822c0ff6f3f4f9fc279cc6d5cae53068f706a088e4500872"
          handler: handleIssuerTopics
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfedc33fd34859594822c0ff6f3f4f9fc279cc6d5cae53068f706a088e4500872"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfedc33fd34859594822c0ff6f3f4f9fc279cc6d5cae53068f706a088e4500872"
          handler: handleUnreadLog
        - event: IssuerTopicsUpdated(indexed address,uint256[])
          topic0: "0xd7ac326609d308ad5928389c8e69c208e8bad95502d4566ab4a9736155e77cb9"
          handler: handleIssuerTopics
        - event: IssuerTopicsUpdated(address,uint256[])
          topic0: "0xd7ac326609d308ad5928389c8e69c208e8bad95502d4566ab4a9736155e77cb9"
          handler: handleIssuerTopics
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xd7ac326609d308ad5928389c8e69c208e8bad95502d4566ab4a9736155e77cb9"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xd7ac326609d308ad5928389c8e69c208e8bad95502d4566ab4a9736155e77cb9"
          handler: handleUnreadLog
        - event: ClaimTopicsUpdated(indexed address,uint256[])
          topic0: "0xec753cfc52044f61676f18a11e500093a9f2b1cd5e4942bc476f2b0438159bcf"
          handler: handleIssuerTopics
        - event: ClaimTopicsUpdated(address,uint256[])
          topic0: "0xec753cfc52044f61676f18a11e500093a9f2b1cd5e4942bc476f2b0438159bcf"
          handler: handleIssuerTopics
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xec753cfc52044f61676f18a11e500093a9f2b1cd5e4942bc476f2b0438159bcf"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xec753cfc52044f61676f18a11e500093a9f2b1cd5e4942bc476f2b0438159bcf"
          handler: handleUnreadLog
        - event: TrustedIssuerRemoved(indexed address)
          topic0: "0x2214ded40113cc3fb63fc206cafee88270b0a903dac7245d54efdde30ebb0321"
          handler: handleIssuerRemoved
        - event: TrustedIssuerRemoved(address)
          topic0: "0x2214ded40113cc3fb63fc206cafee88270b0a903dac7245d54efdde30ebb0321"
          handler: handleIssuerRemoved
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2214ded40113cc3fb63fc206cafee88270b0a903dac7245d54efdde30ebb0321"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2214ded40113cc3fb63fc206cafee88270b0a903dac7245d54efdde30ebb0321"
          handler: handleUnreadLog
        - event: IssuerRegistered(indexed address,indexed string,indexed address,string)
          topic0: "0x139cba1680f57875612dbfa9c832e18028db83eba6cc0ca2a1efa94cd83b17d0"
          handler: handleIssuerRegistered
        - event: Log1(indexed bytes32)
          topic0: "0x139cba1680f57875612dbfa9c832e18028db83eba6cc0ca2a1efa94cd83b17d0"
          handler: handleUnreadLog
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x139cba1680f57875612dbfa9c832e18028db83eba6cc0ca2a1efa94cd83b17d0"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x139cba1680f57875612dbfa9c832e18028db83eba6cc0ca2a1efa94cd83b17d0"
          handler: handleUnreadLog
        - event: IssuerStatusChanged(indexed address,bool,indexed address)
          topic0: "0xf3761d26aaeb21c2bc561611a4bc18b36ed0785ce274932a77c8f3b74aa70297"
          handler: handleIssuerStatusChanged
        - event: IssuerStatusChanged(address,bool,address)
          topic0: "0xf3761d26aaeb21c2bc561611a4bc18b36ed0785ce274932a77c8f3b74aa70297"
          handler: handleIssuerStatusChanged
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xf3761d26aaeb21c2bc561611a4bc18b36ed0785ce274932a77c8f3b74aa70297"
          handler: handleUnreadLog
        - event: IssuerStatusChanged(indexed address,indexed bool,indexed address)
          topic0: "0xf3761d26aaeb21c2bc561611a4bc18b36ed0785ce274932a77c8f3b74aa70297"
          handler: handleIssuerStatusChanged
        - event: IssuerMetadataUpdated(indexed address,string,string,indexed address)
          topic0: "0x2dd58cc469559fd4b5d7e3a9699120cdcc28829a777da0c7c02e27b22ab56e30"
          handler: handleIssuerMetadataUpdated
        - event: IssuerMetadataUpdated(address,string,string,address)
          topic0: "0x2dd58cc469559fd4b5d7e3a9699120cdcc28829a777da0c7c02e27b22ab56e30"
          handler: handleIssuerMetadataUpdated
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x2dd58cc469559fd4b5d7e3a9699120cdcc28829a777da0c7c02e27b22ab56e30"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2dd58cc469559fd4b5d7e3a9699120cdcc28829a777da0c7c02e27b22ab56e30"
          handler: handleUnreadLog
        - event: IssuerRemoved(indexed address,indexed address)
          topic0: "0x8e3ebfd0cec02d186a926ba255288096c940460c4ce14f63974995c0d394b9b4"
          handler: handleIssuerRemoved
        - event: IssuerRemoved(address,address)
          topic0: "0x8e3ebfd0cec02d186a926ba255288096c940460c4ce14f63974995c0d394b9b4"
          handler: handleIssuerRemoved
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8e3ebfd0cec02d186a926ba255288096c940460c4ce14f63974995c0d394b9b4"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8e3ebfd0cec02d186a926ba255288096c940460c4ce14f63974995c0d394b9b4"
          handler: handleUnreadLog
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
          file: ./abis/BareIssuerList.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: TrustedIssuerAdded(indexed address)
          topic0: "0x311d2b687f3241372ca29b49f84ab625de8e695cb75dc6f3126a2aad34bce0c5"
          handler: handleBareIssuerAdded
        - event: TrustedIssuerAdded(address)
          topic0: "0x311d2b687f3241372ca29b49f84ab625de8e695cb75dc6f3126a2aad34bce0c5"
          handler: handleBareIssuerAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x311d2b687f3241372ca29b49f84ab625de8e695cb75dc6f3126a2aad34bce0c5"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x311d2b687f3241372ca29b49f84ab625de8e695cb75dc6f3126a2aad34bce0c5"
          handler: handleUnreadLog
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
          file: ./abis/FeedDirectory.json
        - name: Feed
          file: ./subgraph/prices/abis/Feed.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: FeedRegistered(indexed address,indexed bytes32,indexed address,string)
          topic0: "0x64bd7e06af6a541072b58bdbe245ba2f87ca107caeaad1a8e08b1282bbada3a7"
          handler: handleFeedRegistered
        - event: FeedRegistered(address,bytes32,address,string)
          topic0: "0x64bd7e06af6a541072b58bdbe245ba2f87ca107caeaad1a8e08b1282bbada3a7"
          handler: handleFeedRegistered
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x64bd7e06af6a541072b58bdbe245ba2f87ca107caeaad1a8e08b1282bbada3a7"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x64bd7e06af6a541072b58bdbe245ba2f87ca107caeaad1a8e08b1282bbada3a7"
          handler: handleUnreadLog
        - event: FeedRemoved(indexed address,indexed bytes32,indexed address)
          topic0: "0x1b8b403199358a87130bb0690224d3e60ded593a8e2d7eb6c2cb2b40b06d2e5f"
          handler: handleFeedRemoved
        - event: FeedRemoved(address,bytes32,address)
          topic0: "0x1b8b403199358a87130bb0690224d3e60ded593a8e2d7eb6c2cb2b40b06d2e5f"
          handler: handleFeedRemoved
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x1b8b403199358a87130bb0690224d3e60ded593a8e2d7eb6c2cb2b40b06d2e5f"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1b8b403199358a87130bb0690224d3e60ded593a8e2d7eb6c2cb2b40b06d2e5f"
          handler: handleUnreadLog
        - event: FeedConfirmed(indexed address,indexed address,indexed address,address,uint16,address)
          topic0: "0x27a180c70f2642f63d1694eb252b7df52e7ab2565e3f67adf7748acb7d82b9bc"
          handler: handleFeedConfirmed
        - event: FeedConfirmed(address,address,address,address,uint16,address)
          topic0: "0x27a180c70f2642f63d1694eb252b7df52e7ab2565e3f67adf7748acb7d82b9bc"
          handler: handleFeedConfirmed
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x27a180c70f2642f63d1694eb252b7df52e7ab2565e3f67adf7748acb7d82b9bc"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x27a180c70f2642f63d1694eb252b7df52e7ab2565e3f67adf7748acb7d82b9bc"
          handler: handleUnreadLog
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
          file: ./abis/Feed.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: AnswerUpdated(indexed int256,indexed uint256,uint256)
          topic0: "0x0559884fd3a460db3073b7fc896cc77986f16e378210ded43186175bf646fc5f"
          handler: handleAnswerUpdated
        - event: AnswerUpdated(int256,uint256,uint256)
          topic0: "0x0559884fd3a460db3073b7fc896cc77986f16e378210ded43186175bf646fc5f"
          handler: handleAnswerUpdated
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x0559884fd3a460db3073b7fc896cc77986f16e378210ded43186175bf646fc5f"
          handler: handleUnreadLog
        - event: AnswerUpdated(indexed int256,indexed uint256,indexed uint256)
          topic0: "0x0559884fd3a460db3073b7fc896cc77986f16e378210ded43186175bf646fc5f"
          handler: handleAnswerUpdated
        - event: AnswerSigned(indexed uint256,indexed address,indexed address,uint256)
          topic0: "0xa26bed9899c2f1dd2b8b8172fb7b0e0fadd0f25c61b3cbbf116d677b5bca8cc6"
          handler: handleAnswerSigned
        - event: AnswerSigned(uint256,address,address,uint256)
          topic0: "0xa26bed9899c2f1dd2b8b8172fb7b0e0fadd0f25c61b3cbbf116d677b5bca8cc6"
          handler: handleAnswerSigned
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xa26bed9899c2f1dd2b8b8172fb7b0e0fadd0f25c61b3cbbf116d677b5bca8cc6"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xa26bed9899c2f1dd2b8b8172fb7b0e0fadd0f25c61b3cbbf116d677b5bca8cc6"
          handler: handleUnreadLog
        - event: AggregatorConfirmed(indexed address,indexed address)
          topic0: "0x33745f67a407dcb785417f9c123dd3641479a102674b6e35c1f10975625b90e9"
          handler: handleAggregatorConfirmed
        - event: AggregatorConfirmed(address,address)
          topic0: "0x33745f67a407dcb785417f9c123dd3641479a102674b6e35c1f10975625b90e9"
          handler: handleAggregatorConfirmed
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x33745f67a407dcb785417f9c123dd3641479a102674b6e35c1f10975625b90e9"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x33745f67a407dcb785417f9c123dd3641479a102674b6e35c1f10975625b90e9"
          handler: handleUnreadLog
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
          file: ./abis/AccessControl.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: RoleGranted(indexed bytes32,indexed address,indexed address)
          topic0: "0x2f8788117e7eff1d82e926ec794901d17c78024a50270940304540a733656f0d"
          handler: handleRoleGranted
        - event: RoleGranted(bytes32,address,address)
          topic0: "0x2f8788117e7eff1d82e926ec794901d17c78024a50270940304540a733656f0d"
          handler: handleRoleGranted
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x2f8788117e7eff1d82e926ec794901d17c78024a50270940304540a733656f0d"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x2f8788117e7eff1d82e926ec794901d17c78024a50270940304540a733656f0d"
          handler: handleUnreadLog
        - event: RoleGrantedWithExpiry(indexed bytes32,indexed address,uint256,indexed address)
          topic0: "0x41c82e15eedc8f30508b0b9d1cbcb39630c6eb1e6a34e6eb84bcc264e4a94f91"
          handler: handleRoleGrantedWithExpiry
        - event: RoleGrantedWithExpiry(bytes32,address,uint256,address)
          topic0: "0x41c82e15eedc8f30508b0b9d1cbcb39630c6eb1e6a34e6eb84bcc264e4a94f91"
          handler: handleRoleGrantedWithExpiry
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x41c82e15eedc8f30508b0b9d1cbcb39630c6eb1e6a34e6eb84bcc264e4a94f91"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x41c82e15eedc8f30508b0b9d1cbcb39630c6eb1e6a34e6eb84bcc264e4a94f91"
          handler: handleUnreadLog
        - event: RoleRevoked(indexed bytes32,indexed address,indexed address)
          topic0: "0xf6391f5c32d9c69d2a47ea670b442974b53935d1edc7fd64eb21e047a839171b"
          handler: handleRoleRevoked
        - event: RoleRevoked(bytes32,address,address)
          topic0: "0xf6391f5c32d9c69d2a47ea670b442974b53935d1edc7fd64eb21e047a839171b"
          handler: handleRoleRevoked
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xf6391f5c32d9c69d2a47ea670b442974b53935d1edc7fd64eb21e047a839171b"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf6391f5c32d9c69d2a47ea670b442974b53935d1edc7fd64eb21e047a839171b"
          handler: handleUnreadLog
        - event: TemporalRoleRevoked(indexed bytes32,indexed address,indexed address)
          topic0: "0x19f472c2317dd176c8ffb7e558a20403e0dd883659ddb4813837f8fd17703f56"
          handler: handleRoleRevoked
        - event: TemporalRoleRevoked(bytes32,address,address)
          topic0: "0x19f472c2317dd176c8ffb7e558a20403e0dd883659ddb4813837f8fd17703f56"
          handler: handleRoleRevoked
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x19f472c2317dd176c8ffb7e558a20403e0dd883659ddb4813837f8fd17703f56"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x19f472c2317dd176c8ffb7e558a20403e0dd883659ddb4813837f8fd17703f56"
          handler: handleUnreadLog
        - event: RoleAdminChanged(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xbd79b86ffe0ab8e8776151514217cd7cacd52c909f66475c3af44e129f0b00ff"
          handler: handleRoleAdminChanged
        - event: RoleAdminChanged(bytes32,bytes32,bytes32)
          topic0: "0xbd79b86ffe0ab8e8776151514217cd7cacd52c909f66475c3af44e129f0b00ff"
          handler: handleRoleAdminChanged
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xbd79b86ffe0ab8e8776151514217cd7cacd52c909f66475c3af44e129f0b00ff"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xbd79b86ffe0ab8e8776151514217cd7cacd52c909f66475c3af44e129f0b00ff"
          handler: handleUnreadLog
        - event: RolePaused(indexed bytes32,indexed address)
          topic0: "0x00f83500d8d132c79af9cb386d5c3647b2a12b6d5a4b9262d3b9c1f114537751"
          handler: handleRolePaused
        - event: RolePaused(bytes32,address)
          topic0: "0x00f83500d8d132c79af9cb386d5c3647b2a12b6d5a4b9262d3b9c1f114537751"
          handler: handleRolePaused
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x00f83500d8d132c79af9cb386d5c3647b2a12b6d5a4b9262d3b9c1f114537751"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x00f83500d8d132c79af9cb386d5c3647b2a12b6d5a4b9262d3b9c1f114537751"
          handler: handleUnreadLog
        - event: RoleUnpaused(indexed bytes32,indexed address)
          topic0: "0xc3bcad0fe21a6a5650a8f11e43f1425e8943dab0dad86c47e28c1305620908f1"
          handler: handleRoleUnpaused
        - event: RoleUnpaused(bytes32,address)
          topic0: "0xc3bcad0fe21a6a5650a8f11e43f1425e8943dab0dad86c47e28c1305620908f1"
          handler: handleRoleUnpaused
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xc3bcad0fe21a6a5650a8f11e43f1425e8943dab0dad86c47e28c1305620908f1"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc3bcad0fe21a6a5650a8f11e43f1425e8943dab0dad86c47e28c1305620908f1"
          handler: handleUnreadLog
  - kind: ethereum
    name: SeaportTemplate
    network: demo
    source:
      abi: Seaport
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/offers/index.ts
      entities:
        - SeaportOrder
        - SeaportMaker
        - SeaportFills
      abis:
        - name: Seaport
          file: ./abis/Seaport.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OrderValidated(bytes32,(address,address,(uint8,address,uint256,uint256,uint256)[],(uint8,address,uint256,uint256,uint256,address)[],uint8,uint256,uint256,bytes32,uint256,bytes32,uint256))
          topic0: "0xf280791efe782edcf06ce15c8f4dff17601db3b88eb3805a0db7d77faf757f04"
          handler: handleOrderValidated
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xf280791efe782edcf06ce15c8f4dff17601db3b88eb3805a0db7d77faf757f04"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf280791efe782edcf06ce15c8f4dff17601db3b88eb3805a0db7d77faf757f04"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf280791efe782edcf06ce15c8f4dff17601db3b88eb3805a0db7d77faf757f04"
          handler: handleUnreadLog
        - event: OrderFulfilled(bytes32,indexed address,indexed address,address,(uint8,address,uint256,uint256)[],(uint8,address,uint256,uint256,address)[])
          topic0: "0x9d9af8e38d66c62e2c12f0225249fd9d721c54b83f48d9352c97c6cacdcb6f31"
          handler: handleOrderFulfilled
        - event: OrderFulfilled(bytes32,address,address,address,(uint8,address,uint256,uint256)[],(uint8,address,uint256,uint256,address)[])
          topic0: "0x9d9af8e38d66c62e2c12f0225249fd9d721c54b83f48d9352c97c6cacdcb6f31"
          handler: handleOrderFulfilled
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x9d9af8e38d66c62e2c12f0225249fd9d721c54b83f48d9352c97c6cacdcb6f31"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x9d9af8e38d66c62e2c12f0225249fd9d721c54b83f48d9352c97c6cacdcb6f31"
          handler: handleUnreadLog
        - event: OrdersMatched(bytes32[])
          topic0: "0x4b9f2d36e1b4c93de62cc077b00b1a91d84b6c31b4a14e012718dcca230689e7"
          handler: handleOrdersMatched
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x4b9f2d36e1b4c93de62cc077b00b1a91d84b6c31b4a14e012718dcca230689e7"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4b9f2d36e1b4c93de62cc077b00b1a91d84b6c31b4a14e012718dcca230689e7"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4b9f2d36e1b4c93de62cc077b00b1a91d84b6c31b4a14e012718dcca230689e7"
          handler: handleUnreadLog
        - event: OrderCancelled(bytes32,indexed address,indexed address)
          topic0: "0x6bacc01dbe442496068f7d234edd811f1a5f833243e0aec824f86ab861f3c90d"
          handler: handleOrderCancelled
        - event: OrderCancelled(bytes32,address,address)
          topic0: "0x6bacc01dbe442496068f7d234edd811f1a5f833243e0aec824f86ab861f3c90d"
          handler: handleOrderCancelled
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x6bacc01dbe442496068f7d234edd811f1a5f833243e0aec824f86ab861f3c90d"
          handler: handleUnreadLog
        - event: OrderCancelled(indexed bytes32,indexed address,indexed address)
          topic0: "0x6bacc01dbe442496068f7d234edd811f1a5f833243e0aec824f86ab861f3c90d"
          handler: handleOrderCancelled
        - event: CounterIncremented(uint256,indexed address)
          topic0: "0x721c20121297512b72821b97f5326877ea8ecf4bb9948fea5bfcb6453074d37f"
          handler: handleCounterIncremented
        - event: CounterIncremented(uint256,address)
          topic0: "0x721c20121297512b72821b97f5326877ea8ecf4bb9948fea5bfcb6453074d37f"
          handler: handleCounterIncremented
        - event: CounterIncremented(indexed uint256,indexed address)
          topic0: "0x721c20121297512b72821b97f5326877ea8ecf4bb9948fea5bfcb6453074d37f"
          handler: handleCounterIncremented
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x721c20121297512b72821b97f5326877ea8ecf4bb9948fea5bfcb6453074d37f"
          handler: handleUnreadLog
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
          file: ./abis/MultiSigner.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: ERC7913SignerAdded(indexed bytes)
          topic0: "0x4b35ca4a0708fa3d38267e28bd9478214d7166d3483f78a0f35b00697219d2b2"
          handler: handleSignerAdded
        - event: Log1(indexed bytes32)
          topic0: "0x4b35ca4a0708fa3d38267e28bd9478214d7166d3483f78a0f35b00697219d2b2"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4b35ca4a0708fa3d38267e28bd9478214d7166d3483f78a0f35b00697219d2b2"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4b35ca4a0708fa3d38267e28bd9478214d7166d3483f78a0f35b00697219d2b2"
          handler: handleUnreadLog
        - event: ERC7913SignerRemoved(indexed bytes)
          topic0: "0xca2ece94b660c23bf1a2a217d383d94701ca9e368a082921f2d733d010e85505"
          handler: handleSignerRemoved
        - event: Log1(indexed bytes32)
          topic0: "0xca2ece94b660c23bf1a2a217d383d94701ca9e368a082921f2d733d010e85505"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xca2ece94b660c23bf1a2a217d383d94701ca9e368a082921f2d733d010e85505"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xca2ece94b660c23bf1a2a217d383d94701ca9e368a082921f2d733d010e85505"
          handler: handleUnreadLog
        - event: ERC7913SignerWeightChanged(indexed bytes,uint64)
          topic0: "0x236ff94d1f13b35b0b35b28555fd147d6776786a6885072433e1d98141a1fa2e"
          handler: handleSignerWeightChanged
        - event: Log1(indexed bytes32)
          topic0: "0x236ff94d1f13b35b0b35b28555fd147d6776786a6885072433e1d98141a1fa2e"
          handler: handleUnreadLog
        - event: ERC7913SignerWeightChanged(indexed bytes,indexed uint64)
          topic0: "0x236ff94d1f13b35b0b35b28555fd147d6776786a6885072433e1d98141a1fa2e"
          handler: handleSignerWeightChanged
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x236ff94d1f13b35b0b35b28555fd147d6776786a6885072433e1d98141a1fa2e"
          handler: handleUnreadLog
        - event: ERC7913ThresholdSet(uint64)
          topic0: "0xa1bcbad4ca88e748de7f039cec105095bae000486ab6533efb33a31d79bdae5e"
          handler: handleThresholdSet
        - event: ERC7913ThresholdSet(indexed uint64)
          topic0: "0xa1bcbad4ca88e748de7f039cec105095bae000486ab6533efb33a31d79bdae5e"
          handler: handleThresholdSet
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xa1bcbad4ca88e748de7f039cec105095bae000486ab6533efb33a31d79bdae5e"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xa1bcbad4ca88e748de7f039cec105095bae000486ab6533efb33a31d79bdae5e"
          handler: handleUnreadLog
  - kind: ethereum
    name: Erc20Template
    network: demo
    source:
      abi: Erc20
    mapping:
      kind: ethereum/events
      apiVersion: 0.0.9
      language: wasm/assemblyscript
      file: ./subgraph/token/index.ts
      entities:
        - Token
        - Holding
        - Transfer
        - FreezeEvent
        - PauseEvent
        - Recovery
      abis:
        - name: Erc20
          file: ./abis/Erc20.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: Transfer(indexed address,indexed address,uint256)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleTransfer
        - event: Transfer(indexed address,address,uint256)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handlePartlyIndexedTransfer
        - event: Transfer(indexed address,indexed address,indexed uint256)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleFullyIndexedTransfer
        - event: Transfer(address,address,uint256)
          topic0: "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef"
          handler: handleTransfer
  - kind: ethereum
    name: TokenMetadataTemplate
    network: demo
    source:
      abi: TokenMetadata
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
        - name: TokenMetadata
          file: ./abis/TokenMetadata.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: Log1(indexed bytes32)
          topic0: "0xbc7cd75a20ee27fd9adebab32041f755214dbc6bffa90cc0225b39da2e5c2d3b"
          handler: handleTokenUpgraded
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xbc7cd75a20ee27fd9adebab32041f755214dbc6bffa90cc0225b39da2e5c2d3b"
          handler: handleTokenUpgraded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xbc7cd75a20ee27fd9adebab32041f755214dbc6bffa90cc0225b39da2e5c2d3b"
          handler: handleTokenUpgraded
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xbc7cd75a20ee27fd9adebab32041f755214dbc6bffa90cc0225b39da2e5c2d3b"
          handler: handleTokenUpgraded
        - event: Log1(indexed bytes32)
          topic0: "0x1cf3b03a6cf19fa2baba4df148e9dcabedea7f8a5c07840e207e5c089be95d3e"
          handler: handleTokenUpgraded
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x1cf3b03a6cf19fa2baba4df148e9dcabedea7f8a5c07840e207e5c089be95d3e"
          handler: handleTokenUpgraded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1cf3b03a6cf19fa2baba4df148e9dcabedea7f8a5c07840e207e5c089be95d3e"
          handler: handleTokenUpgraded
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x1cf3b03a6cf19fa2baba4df148e9dcabedea7f8a5c07840e207e5c089be95d3e"
          handler: handleTokenUpgraded
        - event: Log1(indexed bytes32)
          topic0: "0x312510931206ef5f91f1ef19e1a01253812b7201fb8b2d5d4afa056cce53e34a"
          handler: handleTokenUpgraded
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x312510931206ef5f91f1ef19e1a01253812b7201fb8b2d5d4afa056cce53e34a"
          handler: handleTokenUpgraded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x312510931206ef5f91f1ef19e1a01253812b7201fb8b2d5d4afa056cce53e34a"
          handler: handleTokenUpgraded
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x312510931206ef5f91f1ef19e1a01253812b7201fb8b2d5d4afa056cce53e34a"
          handler: handleTokenUpgraded
        - event: Log1(indexed bytes32)
          topic0: "0xe4e4a54c5c394e44fde10a0ae1277d8bd8621848cc8dfd73eddd39bcf9f2d9b2"
          handler: handleTokenRenamed
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xe4e4a54c5c394e44fde10a0ae1277d8bd8621848cc8dfd73eddd39bcf9f2d9b2"
          handler: handleTokenRenamed
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe4e4a54c5c394e44fde10a0ae1277d8bd8621848cc8dfd73eddd39bcf9f2d9b2"
          handler: handleTokenRenamed
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe4e4a54c5c394e44fde10a0ae1277d8bd8621848cc8dfd73eddd39bcf9f2d9b2"
          handler: handleTokenRenamed
        - event: Log1(indexed bytes32)
          topic0: "0x4a48eefa86906ea82ddc91803a5f00818355982247dc29c521714f6dc207aacd"
          handler: handleTokenRenamed
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x4a48eefa86906ea82ddc91803a5f00818355982247dc29c521714f6dc207aacd"
          handler: handleTokenRenamed
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4a48eefa86906ea82ddc91803a5f00818355982247dc29c521714f6dc207aacd"
          handler: handleTokenRenamed
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4a48eefa86906ea82ddc91803a5f00818355982247dc29c521714f6dc207aacd"
          handler: handleTokenRenamed
  - kind: ethereum
    name: WrappingTemplate
    network: demo
    source:
      abi: Wrapping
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
        - name: Wrapping
          file: ./abis/Wrapping.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: Deposit(indexed address,uint256)
          topic0: "0xe1fffcc4923d04b559f4d29a8bfc6cda04eb5b0d3c460751c2402c5c5cc9109c"
          handler: handleDeposit
          receipt: true
        - event: Deposit(address,uint256)
          topic0: "0xe1fffcc4923d04b559f4d29a8bfc6cda04eb5b0d3c460751c2402c5c5cc9109c"
          handler: handleDeposit
          receipt: true
        - event: Deposit(indexed address,indexed uint256)
          topic0: "0xe1fffcc4923d04b559f4d29a8bfc6cda04eb5b0d3c460751c2402c5c5cc9109c"
          handler: handleDeposit
          receipt: true
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe1fffcc4923d04b559f4d29a8bfc6cda04eb5b0d3c460751c2402c5c5cc9109c"
          handler: handleUnreadLog
        - event: Withdrawal(indexed address,uint256)
          topic0: "0x7fcf532c15f0a6db0bd6d0e038bea71d30d808c7d98cb3bf7268a95bf5081b65"
          handler: handleWithdrawal
          receipt: true
        - event: Withdrawal(address,uint256)
          topic0: "0x7fcf532c15f0a6db0bd6d0e038bea71d30d808c7d98cb3bf7268a95bf5081b65"
          handler: handleWithdrawal
          receipt: true
        - event: Withdrawal(indexed address,indexed uint256)
          topic0: "0x7fcf532c15f0a6db0bd6d0e038bea71d30d808c7d98cb3bf7268a95bf5081b65"
          handler: handleWithdrawal
          receipt: true
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7fcf532c15f0a6db0bd6d0e038bea71d30d808c7d98cb3bf7268a95bf5081b65"
          handler: handleUnreadLog
        - event: Mint(indexed address,uint256)
          topic0: "0x0f6798a560793a54c3bcfe86a93cde1e73087d944c0ea20544137d4121396885"
          handler: handleDeposit
          receipt: true
        - event: Mint(address,uint256)
          topic0: "0x0f6798a560793a54c3bcfe86a93cde1e73087d944c0ea20544137d4121396885"
          handler: handleDeposit
          receipt: true
        - event: Mint(indexed address,indexed uint256)
          topic0: "0x0f6798a560793a54c3bcfe86a93cde1e73087d944c0ea20544137d4121396885"
          handler: handleDeposit
          receipt: true
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x0f6798a560793a54c3bcfe86a93cde1e73087d944c0ea20544137d4121396885"
          handler: handleUnreadLog
        - event: Burn(indexed address,uint256)
          topic0: "0xcc16f5dbb4873280815c1ee09dbd06736cffcc184412cf7a71a0fdb75d397ca5"
          handler: handleWithdrawal
          receipt: true
        - event: Burn(address,uint256)
          topic0: "0xcc16f5dbb4873280815c1ee09dbd06736cffcc184412cf7a71a0fdb75d397ca5"
          handler: handleWithdrawal
          receipt: true
        - event: Burn(indexed address,indexed uint256)
          topic0: "0xcc16f5dbb4873280815c1ee09dbd06736cffcc184412cf7a71a0fdb75d397ca5"
          handler: handleWithdrawal
          receipt: true
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xcc16f5dbb4873280815c1ee09dbd06736cffcc184412cf7a71a0fdb75d397ca5"
          handler: handleUnreadLog
        - event: DestroyedBlackFunds(address,uint256)
          topic0: "0x61e6e66b0d6339b2980aecc6ccc0039736791f0ccde9ed512e789a7fbdd698c6"
          handler: handleWithdrawal
          receipt: true
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x61e6e66b0d6339b2980aecc6ccc0039736791f0ccde9ed512e789a7fbdd698c6"
          handler: handleUnreadLog
        - event: DestroyedBlackFunds(indexed address,indexed uint256)
          topic0: "0x61e6e66b0d6339b2980aecc6ccc0039736791f0ccde9ed512e789a7fbdd698c6"
          handler: handleWithdrawal
          receipt: true
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x61e6e66b0d6339b2980aecc6ccc0039736791f0ccde9ed512e789a7fbdd698c6"
          handler: handleUnreadLog
  - kind: ethereum
    name: RebasingTemplate
    network: demo
    source:
      abi: Rebasing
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
        - name: Rebasing
          file: ./abis/Rebasing.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: Log1(indexed bytes32)
          topic0: "0x72725a3b1e5bd622d6bcd1339bb31279c351abe8f541ac7fd320f24e1b1641f2"
          handler: handleRebase
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x72725a3b1e5bd622d6bcd1339bb31279c351abe8f541ac7fd320f24e1b1641f2"
          handler: handleRebase
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x72725a3b1e5bd622d6bcd1339bb31279c351abe8f541ac7fd320f24e1b1641f2"
          handler: handleRebase
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x72725a3b1e5bd622d6bcd1339bb31279c351abe8f541ac7fd320f24e1b1641f2"
          handler: handleRebase
        - event: Log1(indexed bytes32)
          topic0: "0xafae32ce2847c13a56ab802c034c27d3c19f1d61be48c424c5df134145cd44d0"
          handler: handleRebase
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xafae32ce2847c13a56ab802c034c27d3c19f1d61be48c424c5df134145cd44d0"
          handler: handleRebase
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xafae32ce2847c13a56ab802c034c27d3c19f1d61be48c424c5df134145cd44d0"
          handler: handleRebase
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xafae32ce2847c13a56ab802c034c27d3c19f1d61be48c424c5df134145cd44d0"
          handler: handleRebase
        - event: Log1(indexed bytes32)
          topic0: "0x11c6bf55864ff83827df712625d7a80e5583eef0264921025e7cd22003a21511"
          handler: handleRebase
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x11c6bf55864ff83827df712625d7a80e5583eef0264921025e7cd22003a21511"
          handler: handleRebase
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x11c6bf55864ff83827df712625d7a80e5583eef0264921025e7cd22003a21511"
          handler: handleRebase
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x11c6bf55864ff83827df712625d7a80e5583eef0264921025e7cd22003a21511"
          handler: handleRebase
        - event: Log1(indexed bytes32)
          topic0: "0xc6642d24d84e7f3d36ca39f5cce10e75639d9b158d5193aa350e2f900653e4c0"
          handler: handleRebase
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xc6642d24d84e7f3d36ca39f5cce10e75639d9b158d5193aa350e2f900653e4c0"
          handler: handleRebase
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc6642d24d84e7f3d36ca39f5cce10e75639d9b158d5193aa350e2f900653e4c0"
          handler: handleRebase
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xc6642d24d84e7f3d36ca39f5cce10e75639d9b158d5193aa350e2f900653e4c0"
          handler: handleRebase
        - event: Log1(indexed bytes32)
          topic0: "0xff08c3ef606d198e316ef5b822193c489965899eb4e3c248cea1a4626c3eda50"
          handler: handleRebase
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xff08c3ef606d198e316ef5b822193c489965899eb4e3c248cea1a4626c3eda50"
          handler: handleRebase
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xff08c3ef606d198e316ef5b822193c489965899eb4e3c248cea1a4626c3eda50"
          handler: handleRebase
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xff08c3ef606d198e316ef5b822193c489965899eb4e3c248cea1a4626c3eda50"
          handler: handleRebase
        - event: Log1(indexed bytes32)
          topic0: "0x41645eb819d3011b13f97696a8109d14bfcddfaca7d063ec0564d62a3e257235"
          handler: handleRebase
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x41645eb819d3011b13f97696a8109d14bfcddfaca7d063ec0564d62a3e257235"
          handler: handleRebase
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x41645eb819d3011b13f97696a8109d14bfcddfaca7d063ec0564d62a3e257235"
          handler: handleRebase
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x41645eb819d3011b13f97696a8109d14bfcddfaca7d063ec0564d62a3e257235"
          handler: handleRebase
        - event: Log1(indexed bytes32)
          topic0: "0xfe5d4a0d7f088152b65d5e82045cc102fa71d952647598538d9fb3fb4820bd18"
          handler: handleRebase
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xfe5d4a0d7f088152b65d5e82045cc102fa71d952647598538d9fb3fb4820bd18"
          handler: handleRebase
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfe5d4a0d7f088152b65d5e82045cc102fa71d952647598538d9fb3fb4820bd18"
          handler: handleRebase
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xfe5d4a0d7f088152b65d5e82045cc102fa71d952647598538d9fb3fb4820bd18"
          handler: handleRebase
        - event: Log1(indexed bytes32)
          topic0: "0x4dbe4840d7465bd162f67814cea0b519567a2e0e578bcde61e7f4ced361e5a3d"
          handler: handleRebase
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x4dbe4840d7465bd162f67814cea0b519567a2e0e578bcde61e7f4ced361e5a3d"
          handler: handleRebase
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4dbe4840d7465bd162f67814cea0b519567a2e0e578bcde61e7f4ced361e5a3d"
          handler: handleRebase
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4dbe4840d7465bd162f67814cea0b519567a2e0e578bcde61e7f4ced361e5a3d"
          handler: handleRebase
        - event: Log1(indexed bytes32)
          topic0: "0xcb8241adb0c3fdb35b70c24ce35c5eb0c17af7431c99f827d44a445ca624176a"
          handler: handleOwnerSupply
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xcb8241adb0c3fdb35b70c24ce35c5eb0c17af7431c99f827d44a445ca624176a"
          handler: handleOwnerSupply
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xcb8241adb0c3fdb35b70c24ce35c5eb0c17af7431c99f827d44a445ca624176a"
          handler: handleOwnerSupply
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xcb8241adb0c3fdb35b70c24ce35c5eb0c17af7431c99f827d44a445ca624176a"
          handler: handleOwnerSupply
        - event: Log1(indexed bytes32)
          topic0: "0x702d5967f45f6513a38ffc42d6ba9bf230bd40e8f53b16363c7eb4fd2deb9a44"
          handler: handleOwnerSupply
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x702d5967f45f6513a38ffc42d6ba9bf230bd40e8f53b16363c7eb4fd2deb9a44"
          handler: handleOwnerSupply
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x702d5967f45f6513a38ffc42d6ba9bf230bd40e8f53b16363c7eb4fd2deb9a44"
          handler: handleOwnerSupply
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x702d5967f45f6513a38ffc42d6ba9bf230bd40e8f53b16363c7eb4fd2deb9a44"
          handler: handleOwnerSupply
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
          file: ./abis/Security.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleTokenOwnershipTransferred
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleTokenOwnershipTransferred
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Paused(address)
          topic0: "0x62e78cea01bee320cd4e420270b5ea74000d11b0c9f74754ebdbfc544b05a258"
          handler: handlePaused
        - event: Paused(indexed address)
          topic0: "0x62e78cea01bee320cd4e420270b5ea74000d11b0c9f74754ebdbfc544b05a258"
          handler: handlePaused
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x62e78cea01bee320cd4e420270b5ea74000d11b0c9f74754ebdbfc544b05a258"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x62e78cea01bee320cd4e420270b5ea74000d11b0c9f74754ebdbfc544b05a258"
          handler: handleUnreadLog
        - event: Unpaused(address)
          topic0: "0x5db9ee0a495bf2e6ff9c91a7834c1ba4fdd244a5e8aa4e537bd38aeae4b073aa"
          handler: handleUnpaused
        - event: Unpaused(indexed address)
          topic0: "0x5db9ee0a495bf2e6ff9c91a7834c1ba4fdd244a5e8aa4e537bd38aeae4b073aa"
          handler: handleUnpaused
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5db9ee0a495bf2e6ff9c91a7834c1ba4fdd244a5e8aa4e537bd38aeae4b073aa"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5db9ee0a495bf2e6ff9c91a7834c1ba4fdd244a5e8aa4e537bd38aeae4b073aa"
          handler: handleUnreadLog
        - event: UpdatedTokenInformation(indexed string,indexed string,uint8,string,indexed address)
          topic0: "0x6a1105ac8148a3c319adbc369f9072573e8a11d3a3d195e067e7c40767ec54d1"
          handler: handleUpdatedTokenInformation
        - event: UpdatedTokenInformation(string,string,uint8,string,address)
          topic0: "0x6a1105ac8148a3c319adbc369f9072573e8a11d3a3d195e067e7c40767ec54d1"
          handler: handleUpdatedTokenInformation
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x6a1105ac8148a3c319adbc369f9072573e8a11d3a3d195e067e7c40767ec54d1"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x6a1105ac8148a3c319adbc369f9072573e8a11d3a3d195e067e7c40767ec54d1"
          handler: handleUnreadLog
        - event: IdentityRegistryAdded(indexed address)
          topic0: "0xd2be862d755bca7e0d39772b2cab3a5578da9c285f69199f4c063c2294a7f36c"
          handler: handleIdentityRegistryAdded
        - event: IdentityRegistryAdded(address)
          topic0: "0xd2be862d755bca7e0d39772b2cab3a5578da9c285f69199f4c063c2294a7f36c"
          handler: handleIdentityRegistryAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xd2be862d755bca7e0d39772b2cab3a5578da9c285f69199f4c063c2294a7f36c"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xd2be862d755bca7e0d39772b2cab3a5578da9c285f69199f4c063c2294a7f36c"
          handler: handleUnreadLog
        - event: ComplianceAdded(indexed address)
          topic0: "0x7f3a888862559648ec01d97deb7b5012bff86dc91e654a1de397170db40e35b6"
          handler: handleComplianceAdded
        - event: ComplianceAdded(address)
          topic0: "0x7f3a888862559648ec01d97deb7b5012bff86dc91e654a1de397170db40e35b6"
          handler: handleComplianceAdded
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7f3a888862559648ec01d97deb7b5012bff86dc91e654a1de397170db40e35b6"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7f3a888862559648ec01d97deb7b5012bff86dc91e654a1de397170db40e35b6"
          handler: handleUnreadLog
        - event: TokensFrozen(indexed address,uint256)
          topic0: "0xa065e63c631c86f1b9f66a4a2f63f2093bf1c2168d23290259dbd969e0222a45"
          handler: handleTokensFrozen
        - event: TokensFrozen(address,uint256)
          topic0: "0xa065e63c631c86f1b9f66a4a2f63f2093bf1c2168d23290259dbd969e0222a45"
          handler: handleTokensFrozen
        - event: TokensFrozen(indexed address,indexed uint256)
          topic0: "0xa065e63c631c86f1b9f66a4a2f63f2093bf1c2168d23290259dbd969e0222a45"
          handler: handleTokensFrozen
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xa065e63c631c86f1b9f66a4a2f63f2093bf1c2168d23290259dbd969e0222a45"
          handler: handleUnreadLog
        - event: TokensUnfrozen(indexed address,uint256)
          topic0: "0x9bed35cb62ad0dba04f9d5bfee4b5bc91443e77da8a65c4c84834c51bb08b0d6"
          handler: handleTokensUnfrozen
        - event: TokensUnfrozen(address,uint256)
          topic0: "0x9bed35cb62ad0dba04f9d5bfee4b5bc91443e77da8a65c4c84834c51bb08b0d6"
          handler: handleTokensUnfrozen
        - event: TokensUnfrozen(indexed address,indexed uint256)
          topic0: "0x9bed35cb62ad0dba04f9d5bfee4b5bc91443e77da8a65c4c84834c51bb08b0d6"
          handler: handleTokensUnfrozen
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x9bed35cb62ad0dba04f9d5bfee4b5bc91443e77da8a65c4c84834c51bb08b0d6"
          handler: handleUnreadLog
        - event: AddressFrozen(indexed address,indexed bool,indexed address)
          topic0: "0x7fa523c84ab8d7fc5b72f08b9e46dbbf10c39e119a075b3e317002d14bc9f436"
          handler: handleAddressFrozen
        - event: AddressFrozen(address,bool,address)
          topic0: "0x7fa523c84ab8d7fc5b72f08b9e46dbbf10c39e119a075b3e317002d14bc9f436"
          handler: handleAddressFrozen
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x7fa523c84ab8d7fc5b72f08b9e46dbbf10c39e119a075b3e317002d14bc9f436"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7fa523c84ab8d7fc5b72f08b9e46dbbf10c39e119a075b3e317002d14bc9f436"
          handler: handleUnreadLog
        - event: RecoverySuccess(indexed address,indexed address,indexed address)
          topic0: "0xf0c9129a94f30f1caaceb63e44b9811d0a3edf1d6c23757f346093af5553fed0"
          handler: handleRecoverySuccess
        - event: RecoverySuccess(address,address,address)
          topic0: "0xf0c9129a94f30f1caaceb63e44b9811d0a3edf1d6c23757f346093af5553fed0"
          handler: handleRecoverySuccess
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xf0c9129a94f30f1caaceb63e44b9811d0a3edf1d6c23757f346093af5553fed0"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xf0c9129a94f30f1caaceb63e44b9811d0a3edf1d6c23757f346093af5553fed0"
          handler: handleUnreadLog
        - event: AddressFrozen(indexed address,indexed bool,indexed address,bytes)
          topic0: "0x5c115173b119951ab162218e6a2495eb7b93888dda22421e2be9c4ee5d710882"
          handler: handleAddressFrozen
        - event: AddressFrozen(address,bool,address,bytes)
          topic0: "0x5c115173b119951ab162218e6a2495eb7b93888dda22421e2be9c4ee5d710882"
          handler: handleAddressFrozen
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x5c115173b119951ab162218e6a2495eb7b93888dda22421e2be9c4ee5d710882"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x5c115173b119951ab162218e6a2495eb7b93888dda22421e2be9c4ee5d710882"
          handler: handleUnreadLog
        - event: TokensFrozen(indexed address,uint256,bytes)
          topic0: "0x00ee657b17bb8f27ffd14d58b7a6f3f8d780dc721da687b065b4ce100c332e25"
          handler: handleTokensFrozen
        - event: TokensFrozen(address,uint256,bytes)
          topic0: "0x00ee657b17bb8f27ffd14d58b7a6f3f8d780dc721da687b065b4ce100c332e25"
          handler: handleTokensFrozen
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x00ee657b17bb8f27ffd14d58b7a6f3f8d780dc721da687b065b4ce100c332e25"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x00ee657b17bb8f27ffd14d58b7a6f3f8d780dc721da687b065b4ce100c332e25"
          handler: handleUnreadLog
        - event: TokensUnfrozen(indexed address,uint256,bytes)
          topic0: "0x57e0f3d4013a11f83fec76f5798b11b0ac9894fe75a459c7c18b95b248fa0225"
          handler: handleTokensUnfrozen
        - event: TokensUnfrozen(address,uint256,bytes)
          topic0: "0x57e0f3d4013a11f83fec76f5798b11b0ac9894fe75a459c7c18b95b248fa0225"
          handler: handleTokensUnfrozen
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x57e0f3d4013a11f83fec76f5798b11b0ac9894fe75a459c7c18b95b248fa0225"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x57e0f3d4013a11f83fec76f5798b11b0ac9894fe75a459c7c18b95b248fa0225"
          handler: handleUnreadLog
        - event: TokensFrozen(indexed address,uint256,bytes32)
          topic0: "0xd736f88140588a48bf2ce0d40c8ed9eea7d10162e5667cf5054c78ac9a28b2e2"
          handler: handleTokensFrozen
        - event: TokensFrozen(address,uint256,bytes32)
          topic0: "0xd736f88140588a48bf2ce0d40c8ed9eea7d10162e5667cf5054c78ac9a28b2e2"
          handler: handleTokensFrozen
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xd736f88140588a48bf2ce0d40c8ed9eea7d10162e5667cf5054c78ac9a28b2e2"
          handler: handleUnreadLog
        - event: TokensFrozen(indexed address,indexed uint256,indexed bytes32)
          topic0: "0xd736f88140588a48bf2ce0d40c8ed9eea7d10162e5667cf5054c78ac9a28b2e2"
          handler: handleTokensFrozen
        - event: TokensUnfrozen(indexed address,uint256,bytes32)
          topic0: "0x8b0e34ce56cda141218491fb231baf3165de0352a77ac6f07e7583b301d9452d"
          handler: handleTokensUnfrozen
        - event: TokensUnfrozen(address,uint256,bytes32)
          topic0: "0x8b0e34ce56cda141218491fb231baf3165de0352a77ac6f07e7583b301d9452d"
          handler: handleTokensUnfrozen
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8b0e34ce56cda141218491fb231baf3165de0352a77ac6f07e7583b301d9452d"
          handler: handleUnreadLog
        - event: TokensUnfrozen(indexed address,indexed uint256,indexed bytes32)
          topic0: "0x8b0e34ce56cda141218491fb231baf3165de0352a77ac6f07e7583b301d9452d"
          handler: handleTokensUnfrozen
        - event: Freeze(indexed address,indexed address)
          topic0: "0x51d18786e9cb144f87d46e7b796309ea84c7c687d91e09c97f051eacf59bc528"
          handler: handleFreeze
        - event: Freeze(address,address)
          topic0: "0x51d18786e9cb144f87d46e7b796309ea84c7c687d91e09c97f051eacf59bc528"
          handler: handleFreeze
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x51d18786e9cb144f87d46e7b796309ea84c7c687d91e09c97f051eacf59bc528"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x51d18786e9cb144f87d46e7b796309ea84c7c687d91e09c97f051eacf59bc528"
          handler: handleUnreadLog
        - event: Unfreeze(indexed address,indexed address)
          topic0: "0x4f3ab9ff0cc4f039268532098e01239544b0420171876e36889d01c62c784c79"
          handler: handleUnfreeze
        - event: Unfreeze(address,address)
          topic0: "0x4f3ab9ff0cc4f039268532098e01239544b0420171876e36889d01c62c784c79"
          handler: handleUnfreeze
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x4f3ab9ff0cc4f039268532098e01239544b0420171876e36889d01c62c784c79"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x4f3ab9ff0cc4f039268532098e01239544b0420171876e36889d01c62c784c79"
          handler: handleUnreadLog
        - event: Freeze(indexed address,indexed address,indexed string,string)
          topic0: "0xe80aede59db0b770aef5e4bd04670759d38e64959d07a4343257a0a4f6b6d1ed"
          handler: handleFreeze
        - event: Log1(indexed bytes32)
          topic0: "0xe80aede59db0b770aef5e4bd04670759d38e64959d07a4343257a0a4f6b6d1ed"
          handler: handleUnreadLog
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0xe80aede59db0b770aef5e4bd04670759d38e64959d07a4343257a0a4f6b6d1ed"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0xe80aede59db0b770aef5e4bd04670759d38e64959d07a4343257a0a4f6b6d1ed"
          handler: handleUnreadLog
        - event: Unfreeze(indexed address,indexed address,indexed string,string)
          topic0: "0x7a52fdbc4f3e9f93670cd35b5b9c2d974791d25c5c04984336a80be3f7f42c32"
          handler: handleUnfreeze
        - event: Log1(indexed bytes32)
          topic0: "0x7a52fdbc4f3e9f93670cd35b5b9c2d974791d25c5c04984336a80be3f7f42c32"
          handler: handleUnreadLog
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x7a52fdbc4f3e9f93670cd35b5b9c2d974791d25c5c04984336a80be3f7f42c32"
          handler: handleUnreadLog
        - event: Log3(indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x7a52fdbc4f3e9f93670cd35b5b9c2d974791d25c5c04984336a80be3f7f42c32"
          handler: handleUnreadLog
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
          file: ./abis/TopicsRegistry.json
        - name: Verifier
          file: ./subgraph/verifiers/abis/Verifier.json
        - name: Views
          file: ./subgraph/shared/abis/Views.json
        - name: Bytes32Views
          file: ./subgraph/shared/abis/Bytes32Views.json
      eventHandlers:
        - event: OwnershipTransferred(indexed address,indexed address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleVerifierOwner
        - event: OwnershipTransferred(address,address)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleVerifierOwner
        - event: Log2(indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
        - event: Log4(indexed bytes32,indexed bytes32,indexed bytes32,indexed bytes32)
          topic0: "0x8be0079c531659141344cd1fd0a4f28419497f9722a3daafe3b4186f6b6457e0"
          handler: handleUnreadLog
