// Each stated limit, at its bound and just past it, against commands whose memory and processor time are capped.
// SLOW_LIMITS=1 adds those that take minutes: stalls, hundreds of downloads, huge workbooks and the mappings' own.
import { afterAll, beforeAll } from "vitest";
import "./operations.ts";
import "./records.ts";
import "./documents.ts";
import "./streams.ts";
import "./files.ts";
import "./mappings.ts";
import { startCappedGateway, stopCappedGateway } from "./capped.ts";

beforeAll(startCappedGateway);
afterAll(stopCappedGateway);
