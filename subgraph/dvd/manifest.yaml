mapping: subgraph/offers/index.ts
sources:
  dvd-manager:
    once: startDvdManager
templates:
  DvdManagerTemplate:
    abi: DvdManager
    events: [DVDTransferInitiated, DVDTransferExecuted, DVDTransferCancelled, FeeModified]
