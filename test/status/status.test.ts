// What the gateway says and does while the index, the RPC or the relay is in trouble.
import { afterAll, beforeAll } from "vitest";
import "./block-cache.ts";
import "./dashboard.ts";
import "./health.ts";
import "./hung-rpc.ts";
import { stack, startWorld } from "./world.ts";

beforeAll(startWorld);
afterAll(() => stack?.stop());
