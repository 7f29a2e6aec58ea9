// The entry file for all that belongs to a T-REX suite, which graph-cli then compiles only once.
export { workOffBacklog } from "./backlog/worker";
export { handleModuleAdded, handleModuleRemoved } from "./compliance/modules";
export {
  handleAddedRestrictedCountry,
  handleCountryAllowed,
  handleCountryUnallowed,
  handleMaxBalanceSet,
  handleRemovedRestrictedCountry,
  handleSupplyLimitSet,
} from "./compliance/settings";
export {
  handleIdentityDeployed,
  handleTokenLinked,
  handleWalletLinked,
  handleWalletUnlinked,
  startIdentityFactory,
} from "./factory/identity-factory";
export { handleTREXSuiteDeployed, startTrexFactory } from "./factory/trex-factory";
export {
  handleDeployerAdded,
  handleDeployerRemoved,
  handleDeploymentFeeEnabled,
  handleDeploymentFeeSet,
  handleFactorySet,
  handleFeeDiscountApplied,
  handleGatewaySuiteDeploymentProcessed,
  handlePublicDeploymentStatusSet,
  startTrexGateway,
} from "./factory/trex-gateway";
export {
  handleClaimAdded,
  handleClaimChanged,
  handleClaimRemoved,
  handleClaimRevoked,
  handleKeyAdded,
  handleKeyRemoved,
} from "./identity/identity-logs";
export {
  handleClaimTopicsUpdated,
  handleTrustedIssuerAdded,
  handleTrustedIssuerRemoved,
} from "./identity/issuers";
export {
  handleClaimTopicsRegistrySet,
  handleEligibilityChecksDisabled,
  handleEligibilityChecksEnabled,
  handleIdentityStorageSet,
  handleTrustedIssuersRegistrySet,
} from "./identity/registries";
export {
  handleCountryModified,
  handleIdentityModified,
  handleIdentityStored,
  handleIdentityUnstored,
  handleWalletSighting,
} from "./identity/storage";
export { handleClaimTopicAdded, handleClaimTopicRemoved } from "./identity/topics";
export { handleAgentAdded, handleAgentRemoved, handleOwnershipTransferred } from "./shared/contracts";
export { handleUnreadLog } from "./shared/unread-logs";
export {
  handleAddressFrozen,
  handleFreeze,
  handleTokensFrozen,
  handleTokensUnfrozen,
  handleUnfreeze,
} from "./token/freezes";
export { handleOwnerSupply, handleRebase, handleTokenRenamed, handleTokenUpgraded } from "./token/rebasing";
export {
  handleComplianceAdded,
  handleIdentityRegistryAdded,
  handlePaused,
  handleRecoverySuccess,
  handleTokenOwnershipTransferred,
  handleUnpaused,
  handleUpdatedTokenInformation,
  startErc20,
  startToken,
} from "./token/securities";
export { handleDeposit, handleWithdrawal } from "./token/wrapping";
