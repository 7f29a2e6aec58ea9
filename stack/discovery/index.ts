export { deploymentBlock, firstDeployed, hasCode, noArchive } from "./deployment-block.ts";
export { linkedAtDeployment } from "./first-links.ts";
export { LinkedContracts } from "./linked-contracts.ts";
export { type Role, roleOfKind } from "./links.ts";
export { mapInParallel } from "./parallel.ts";
export { earliestLinking, ownStartBlock } from "./start-blocks.ts";
export { trexFactoryOf } from "./trex-factory.ts";
export { fitVenues, idleVenues, venueStartBlock } from "./venues.ts";
export { lowerCase, readView, type View } from "./views.ts";
