export { DataDir, defaultDataDir, type State } from "./data-dir.ts";
