export { addDemoDocuments } from "./documents.ts";
export { demoGenesisTime, seedDemo } from "./seed.ts";
export { startTraffic, type TrafficOptions } from "./traffic.ts";
export type { Demo, DemoInvestor, DemoMarket } from "./types.ts";
