export { handleUnreadLog } from "../shared/unread-logs";
export {
  handleBillboardCreated,
  handleBillboardDeployed,
  handleFixedFeeSet,
  handlePaused,
  handleUnpaused,
  handleVolumeBasedFeeSet,
  startBillboard,
  startBillboardFactory,
} from "./billboards";
export { handleBillboardFeePaid, handleFixedFeePaid, handleVolumeFeePaid } from "./fees";
export { handleOfferFilled, handleOfferPartiallyFilled, handlePartialOfferCreated } from "./fills";
export { handleOfferCancelled, handleOfferCreated, handleOfferPruned, handleUpdatedOffer } from "./offers";
