import type { Step } from "../types.ts";
import { administration } from "./administration.ts";
import { anchors } from "./anchors.ts";
import { collections } from "./collections.ts";
import { compliance } from "./compliance.ts";
import { corporateActions } from "./corporate-actions.ts";
import { furnace } from "./furnace.ts";
import { issuers } from "./issuers.ts";
import { prices } from "./prices.ts";
import { subsidiary } from "./subsidiary.ts";
import { trading } from "./trading.ts";

/** A new step goes last, so that the contracts of the others keep their addresses. */
export const steps: Step[] = [
  trading,
  compliance,
  furnace,
  collections,
  administration,
  issuers,
  prices,
  corporateActions,
  anchors,
  subsidiary,
];
