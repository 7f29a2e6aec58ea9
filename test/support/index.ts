export { waitFor } from "../../stack/wait.ts";
export { freshDatabase, scratchDir } from "./shared.ts";
