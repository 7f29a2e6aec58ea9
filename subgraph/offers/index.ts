// The entry file for every venue, which graph-cli then compiles only once.
export {
  handleBillboardCreated,
  handleBillboardDeployed,
  handleFixedFeeSet,
  handlePaused,
  handleUnpaused,
  handleVolumeBasedFeeSet,
  startBillboard,
  startBillboardFactory,
} from "../billboard/billboards";
export { handleBillboardFeePaid, handleFixedFeePaid, handleVolumeFeePaid } from "../billboard/fees";
export { handleOfferFilled, handleOfferPartiallyFilled, handlePartialOfferCreated } from "../billboard/fills";
export {
  handleOfferCancelled,
  handleOfferCreated,
  handleOfferPruned,
  handleUpdatedOffer,
} from "../billboard/offers";
export {
  handleDVDTransferCancelled,
  handleDVDTransferExecuted,
  handleDVDTransferInitiated,
  handleFeeModified,
  startDvdManager,
} from "../dvd/transfers";
export { handleOrderFulfilled } from "../seaport/fills";
export { handleOrdersMatched } from "../seaport/matches";
export {
  handleCounterIncremented,
  handleOrderCancelled,
  handleOrderValidated,
  startSeaport,
} from "../seaport/orders";
export { handleUnreadLog } from "../shared/unread-logs";
