import type { Step } from "../types.ts";
import { compliance } from "./compliance.ts";
import { furnace } from "./furnace.ts";
import { trading } from "./trading.ts";

/** A new step goes last, so that the contracts of the others keep their addresses. */
export const steps: Step[] = [trading, compliance, furnace];
