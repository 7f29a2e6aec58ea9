import { createChainIndexes } from "./chain/index.ts";
import { features } from "./features.ts";

export { createKey, ensureKey, operatorOf, roles } from "./access/index.ts";
export { type Head, readDeployments, readHead } from "./chain/index.ts";
export { createDatabase, createPool, migrate } from "./database/index.ts";
export { newEncryptionKey } from "./encryption/index.ts";
export { CodedError } from "./errors.ts";
export { saveInvestors } from "./kyc/index.ts";
export { createLogger, describeError, type Logger } from "./log.ts";
export { type Gateway, startGateway } from "./server/start.ts";
export { closeServices, createServices, type Services } from "./services.ts";
export { readSettings, type Settings, SettingsError, settingVariables } from "./settings.ts";
export { askRelay } from "./status/relay-state.ts";
export { describeDuration, SyncRate } from "./status/sync-rate.ts";

/** Adds the gateway's indexes to the subgraph's tables. Needs the role that owns them. */
export function createIndexes(databaseUrl: string, subgraph: string): Promise<void> {
  return createChainIndexes(
    databaseUrl,
    subgraph,
    features.flatMap((feature) => feature.indexes ?? []),
  );
}
