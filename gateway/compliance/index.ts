import "./kyc-warnings.ts";
import "./modules.ts";
import "./trex-gateway.ts";

export { agents, contractAt } from "./contracts.ts";
