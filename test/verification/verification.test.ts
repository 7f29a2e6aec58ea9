// The index against its contracts: what is found, what a fault leaves unchecked, and where a difference shows.
import { afterAll, beforeAll, beforeEach } from "vitest";
import "./differences.ts";
import "./faults.ts";
import "./operation.ts";
import "./record-time.ts";
import { reset, startWorld, stopWorld } from "./world.ts";

beforeAll(startWorld);
beforeEach(reset);
afterAll(stopWorld);
