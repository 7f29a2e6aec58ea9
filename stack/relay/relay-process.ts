// What `up` starts. It is `cadastre relay` without the time and memory that the other commands take to load.
import { runRelay } from "./run.ts";

await runRelay(process.env.CADASTRE_RPC_URL?.split(" ") ?? []);
process.exit();
