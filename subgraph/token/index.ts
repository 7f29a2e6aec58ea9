// The entry file for Transfer, the busiest log, which has a module of its own.
export { handleFullyIndexedTransfer, handlePartlyIndexedTransfer } from "./transfer-layouts";
export { handleTransfer } from "./transfers";
