import "./link.ts";
import "./wallet.ts";
import "./contract-wallet.ts";
import { useGateways } from "./world.ts";

useGateways();
