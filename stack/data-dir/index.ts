export { DataDir, defaultDataDir } from "./data-dir.ts";
