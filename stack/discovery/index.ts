export { deploymentBlock, hasCode, noArchive } from "./deployment-block.ts";
export { mapInParallel } from "./parallel.ts";
