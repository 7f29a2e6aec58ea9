// Trades on a real chain, then holds the gateway's answers against the contracts and against graph-node's own.
import { afterAll, beforeAll } from "vitest";
// In this order: the last two move the chain on.
import "./main-job/answers.ts";
import "./main-job/record-dates.ts";
import "./main-job/transactions.ts";
import "./main-job/upsets.ts";
import { playHistory, stack } from "./main-job/world.ts";

beforeAll(playHistory);
afterAll(() => stack?.stop());
