mapping: subgraph/families.ts
sources:
  erc721:
    once: startErc721
  erc1155:
    once: startErc1155
templates:
  Erc721Template:
    abi: Collection
    events: [Transfer: handleErc721Transfer, ConsecutiveTransfer, Approval, ApprovalForAll]
  Erc1155Template:
    abi: Collection
    events: [TransferSingle, TransferBatch, URI, ApprovalForAll]
