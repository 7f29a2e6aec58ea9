export { newEncryptionKey } from "../../gateway/index.ts";
export { waitFor } from "../../stack/wait.ts";
export { chainHead, gatewayCaughtUp, gatewayClient, type Json, type QueryOptions } from "./clients.ts";
export { runCadastre, spawnCadastre, startUp } from "./command.ts";
export { inDays } from "./dates.ts";
export { type DemoStack, demoStack } from "./demo.ts";
export { freshDatabase, scratchDir } from "./shared.ts";
export { startTestStack, type TestGateway, type TestStack } from "./stack.ts";
