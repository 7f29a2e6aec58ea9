export { anyBytes, bytes, bytesArray, toBuffer } from "./bytes.ts";
export { explainDatabaseFailure, sqlState } from "./failures.ts";
export {
  changeSchemas,
  knownMigrations,
  type Migrations,
  migrate,
  ownSchemas,
  runMigrations,
} from "./migrate.ts";
export {
  abandonConnection,
  createDatabase,
  createPool,
  type Database,
  gatherWrites,
  kyselyOver,
  runPrepared,
  type Tables,
} from "./pool.ts";
