mapping: subgraph/families.ts
sources:
  smart-wallet:
    abi: MultiSigner
    once: startSmartWallet
templates:
  SmartWalletTemplate:
    abi: MultiSigner
    events:
      - ERC7913SignerAdded: handleSignerAdded
      - ERC7913SignerRemoved: handleSignerRemoved
      - ERC7913SignerWeightChanged: handleSignerWeightChanged
      - ERC7913ThresholdSet: handleThresholdSet
