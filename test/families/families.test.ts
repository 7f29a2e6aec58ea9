import { afterAll, beforeAll } from "vitest";
import "./collections.ts";
import "./diamonds.ts";
import "./distributions.ts";
import "./issuers.ts";
import "./prices.ts";
import "./proposals.ts";
import "./roles.ts";
import "./smart-wallets.ts";
import "./verifiers.ts";
import { startWorld, world } from "./world.ts";

// A stack is slow to start, so every family's scenario plays on one chain, which is then indexed once.
beforeAll(startWorld, 600_000);
afterAll(() => world.stack?.stop());
