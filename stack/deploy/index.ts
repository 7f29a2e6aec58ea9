export {
  addressSchema,
  type Config,
  firstBlockOf,
  maxSources,
  readConfig,
  type Source,
  type WrittenConfig,
} from "./config.ts";
export { callAdmin, type DeployTarget, deploySubgraph, uploadSubgraph } from "./deploy.ts";
export { grantGatewayRole } from "./gateway-role.ts";
export { instantiate, readBuiltManifest, sourceKinds } from "./manifest.ts";
export type { Remembered } from "./omitted-blocks.ts";
export { checkSources, dateSources } from "./preflight.ts";
export { currentHash, type Deployment, readProgress, waitForIndex } from "./progress.ts";
export { release } from "./release.ts";
export { deployVariables, readDeploySettings } from "./settings.ts";
export { syncDescriber } from "./sync-report.ts";
