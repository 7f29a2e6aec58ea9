// The entry file for the families that surround a platform's tokens, which graph-cli then compiles only once.
export { handleApprovalForAll, startErc721, startErc1155 } from "./collections/collections";
export { handleApproval, handleConsecutiveTransfer, handleErc721Transfer } from "./collections/erc721";
export { handleTransferBatch, handleTransferSingle, handleURI } from "./collections/erc1155";
export {
  handleDistributionAnnounced,
  handleDividendAllocated,
  handleDividendClaimed,
  startDistributor,
} from "./corporate-actions/distributions";
export {
  handleProposalCanceled,
  handleProposalCreated,
  handleProposalExecuted,
  handleProposalExtended,
  handleProposalQueued,
  handleVoteCast,
  startGovernor,
} from "./corporate-actions/proposals";
export {
  handleDiamondConfigured,
  handleDiamondOwnershipTransferred,
  handleMetadataUpdated,
  handleOwnershipTransferStarted,
  handleSettingsOwnerChanged,
} from "./diamonds/diamonds";
export {
  handleDiamondCut,
  handleDiamondDelegateCall,
  handleDiamondFunctionAdded,
  handleDiamondFunctionRemoved,
  handleDiamondFunctionReplaced,
  handleDiamondMetadata,
  handleFacetAdded,
  handleFacetRemoved,
  handleFacetReplaced,
  startDiamond,
} from "./diamonds/upgrades";
export {
  handleBareIssuerAdded,
  handleIssuerMetadataUpdated,
  handleIssuerRegistered,
  handleIssuerRemoved,
  handleIssuerStatusChanged,
  handleIssuerTopics,
  startIssuerRegistry,
} from "./issuers/listings";
export {
  handleFeedConfirmed,
  handleFeedRegistered,
  handleFeedRemoved,
  startPriceDirectory,
} from "./prices/directories";
export {
  handleAggregatorConfirmed,
  handleAnswerSigned,
  handleAnswerUpdated,
  pollFeed,
  startPriceFeed,
} from "./prices/feeds";
export {
  handleRoleAdminChanged,
  handleRoleGranted,
  handleRoleGrantedWithExpiry,
  handleRolePaused,
  handleRoleRevoked,
  handleRoleUnpaused,
  startAccessControl,
} from "./roles/roles";
export { handleUnreadLog } from "./shared/unread-logs";
export {
  handleSignerAdded,
  handleSignerRemoved,
  handleSignerWeightChanged,
  handleThresholdSet,
  startSmartWallet,
} from "./smart-wallets/wallets";
export { handleVerifierOwner, startVerifier } from "./verifiers/verifiers";
