// Trades on a real chain, then holds the gateway's answers against the contracts and against graph-node's own.
import { afterAll, beforeAll } from "vitest";
// In this order: the last two move the chain on.
import "./answers.ts";
import "./record-dates.ts";
import "./transactions.ts";
import "./disruptions.ts";
import { playHistory, stack } from "./world.ts";

beforeAll(playHistory);
afterAll(() => stack?.stop());
