import { afterAll, beforeAll } from "vitest";
import "./generations.ts";
import "./other-standards.ts";
import "./quiet-tokens.ts";
import "./sources.ts";
import "./unread-logs.ts";
import "./verdicts.ts";
// Last, since they go on changing the chain.
import "../discrepancies/totals.ts";
import "../discrepancies/remedies.ts";
import "../discrepancies/returning.ts";
import { startWorld, world } from "./world.ts";

// Every scenario plays on one chain, which is then indexed once.
beforeAll(startWorld, 600_000);
afterAll(() => world.stack?.stop());
