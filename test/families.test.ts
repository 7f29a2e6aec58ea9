import { afterAll, beforeAll } from "vitest";
import "./families/collections.ts";
import "./families/diamonds.ts";
import "./families/distributions.ts";
import "./families/issuers.ts";
import "./families/prices.ts";
import "./families/proposals.ts";
import "./families/roles.ts";
import "./families/smart-wallets.ts";
import "./families/verifiers.ts";
import { startWorld, world } from "./families/world.ts";

// A stack is slow to start, so every family's scenario plays on one chain, which is then indexed once.
beforeAll(startWorld, 600_000);
afterAll(() => world.stack?.stop());
