// The services that need a chain or a default organization of their own share one stack.
import { afterAll, beforeAll, describe } from "vitest";
import { anchorTests } from "./anchors.ts";
import { deliveryTests } from "./deliveries.ts";
import { organizationTests } from "./organizations.ts";
import { recoveryTests } from "./recovery.ts";
import { setupTests } from "./setup.ts";
import { subscriptionTests } from "./subscriptions.ts";
import { createWorld, type World } from "./world.ts";

const world = {} as World;
beforeAll(() => createWorld(world));
afterAll(() => world.stack?.stop());

describe("organizations", () => organizationTests(world));
describe("set-up progress", () => setupTests(world));
describe("document anchors", () => anchorTests(world));
describe("webhook subscriptions", () => subscriptionTests(world));
describe("webhook deliveries", () => deliveryTests(world));
describe("recovery", () => recoveryTests(world));
