export { DataDir, defaultDataDir, newEncryptionKeys } from "./data-dir.ts";
