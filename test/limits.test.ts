// Each stated limit, at its bound and just past it, against commands whose memory and processor time are capped.
// SLOW_LIMITS=1 adds those that take minutes: stalls, hundreds of downloads, huge workbooks and the mappings' own.
import { afterAll, beforeAll } from "vitest";
import "./limits/operations.ts";
import "./limits/records.ts";
import "./limits/documents.ts";
import "./limits/streams.ts";
import "./limits/files.ts";
import "./limits/mappings.ts";
import { startCappedGateway, stopCappedGateway } from "./limits/capped.ts";

beforeAll(startCappedGateway);
afterAll(stopCappedGateway);
