mapping: subgraph/families.ts
sources:
  diamond:
    abi: Diamond
    once: startDiamond
templates:
  DiamondTemplate:
    abi: Diamond
    events:
      - DiamondCut
      - DiamondFunctionAdded
      - DiamondFunctionReplaced
      - DiamondFunctionRemoved
      - FacetAdded
      - FacetReplaced
      - FacetRemoved
      - DiamondDelegateCall
      - DiamondMetadata
      - OwnershipTransferStarted
      - OwnershipTransferred: handleDiamondOwnershipTransferred
  DiamondSettingsTemplate:
    abi: DiamondSettings
    calls: [Diamond]
    events: [DiamondConfigured, MetadataUpdated, OwnershipTransferred: handleSettingsOwnerChanged]
