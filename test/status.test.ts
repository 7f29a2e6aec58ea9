// What the gateway says and does while the index, the RPC or the relay is in trouble.
import { afterAll, beforeAll } from "vitest";
import "./status/block-cache.ts";
import "./status/dashboard.ts";
import "./status/health.ts";
import "./status/hung-rpc.ts";
import { stack, startWorld } from "./status/world.ts";

beforeAll(startWorld);
afterAll(() => stack?.stop());
