import { describeDuration } from "../../gateway/index.ts";
import type { Findings, LogAccess } from "./examine.ts";
import type { SeaportTraffic } from "./seaport.ts";

export interface Remark {
  /** With a problem, no sync can be right. */
  level: "fine" | "warning" | "problem";
  text: string;
}

/** The relay's log queries at once, and its requests at once for blocks and calls. */
const [queriesAtOnce, requestsAtOnce] = [48, 64];
/** A block for each, and a call or two for those that register an investor or add a claim. */
const requestsPerTransaction = 1.3;
/** What graph-node itself takes for a block, as in the benchmark's fund. */
const secondsPerTransaction = 0.006;
const narrowBlocks = 500;

/** graph-node's processor time for a Seaport log about other things, as bench/seaport.ts measures it. */
const secondsPerSeaportLog = 0.002;
/** A common limit on the answer to a log query. */
const logsPerQuery = 10_000;
/** Following Seaport draws a warning from this many requests on. */
const manyRequests = 10_000;

const count = (value: number): string => Math.ceil(value).toLocaleString("en-US");

function aboutCalls({ calls, needs }: Findings): Remark {
  if (!calls) return { level: "fine", text: `Archive state: served from block ${needs.from}.` };
  const text =
    calls.lacks === "archive"
      ? `The RPC has no archive state for block ${calls.block} (${calls.refusal}). Indexing calls the contracts at past blocks: use an archive node, or a plan that includes one.`
      : `The RPC refuses a contract call at a block named by its hash (${calls.refusal}). graph-node needs that (EIP-1898): use another provider.`;
  return { level: "problem", text };
}

function aboutLogs(access: LogAccess, name: string, refused: string): Remark {
  if ("refusal" in access) return { level: "problem", text: refused.replace("%", () => access.refusal) };
  const { blocks, limit } = access;
  const found = {
    that: `the range is limited to ${count(blocks)} blocks`,
    higher: `the range is limited, to ${count(blocks)} blocks or more`,
    none: `${count(blocks)} blocks at once, and no limit found`,
  };
  return {
    level: limit !== "none" && blocks < narrowBlocks ? "warning" : "fine",
    text: `${name}: ${found[limit]}.`,
  };
}

function secondsFor({ rate, latencyMs }: Findings, requests: number, atOnce: number): number {
  const perSecond = Math.min(rate ?? Number.POSITIVE_INFINITY, (atOnce * 1000) / Math.max(latencyMs, 20));
  return Math.max(1, requests / perSecond);
}

function aboutSeaport(findings: Findings, { address, blocks, sample }: SeaportTraffic): Remark {
  const name = `Seaport ${address}`;
  if (sample.blocks === 0) {
    return {
      level: "warning",
      text: `${name}: the RPC gave no sample of its logs, so what it costs to follow is not known. Expect up to a request for each of ${count(blocks)} blocks.`,
    };
  }
  const scaled = (sampled: number): number => (sampled * blocks) / sample.blocks;
  const requests = scaled(sample.handledBlocks) + Math.floor(scaled(sample.logs) / logsPerQuery);
  const handling =
    scaled(sample.handledBlocks) * secondsPerTransaction + scaled(sample.handledLogs) * secondsPerSeaportLog;
  const seconds = Math.max(secondsFor(findings, requests, requestsAtOnce), handling);
  return {
    level: requests < manyRequests ? "fine" : "warning",
    text:
      `${name}: ${count(sample.blocks)} sampled blocks have ${count(sample.logs)} of its logs. ${count(sample.handledLogs)} of them could concern a security, and each block with one costs a request. ` +
      `Following it for ${count(blocks)} blocks adds about ${count(requests)} requests, ${count(scaled(sample.bytes) / 1e6)} MB of logs and ${describeDuration(seconds)}.`,
  };
}

export function remarksOn(findings: Findings): Remark[] {
  const { needs, addressedLogs, addresslessLogs, blockReceipts, rate, burst, latencyMs } = findings;
  const distance = `An answer takes ${Math.ceil(latencyMs)} ms.`;
  return [
    aboutCalls(findings),
    aboutLogs(
      addressedLogs,
      "Log queries",
      `The RPC refuses log queries at block ${needs.from} (%). Use a provider or a plan that serves old logs, as archive nodes do.`,
    ),
    ...(addresslessLogs && !("refusal" in addressedLogs)
      ? [
          aboutLogs(
            addresslessLogs,
            "Log queries without an address",
            "The RPC refuses log filters without an address (%). Investors' identities and claims are found that way: use a provider that allows address-less filters, or add one with a second --rpc.",
          ),
        ]
      : []),
    blockReceipts
      ? { level: "fine", text: "Receipts: a block's come in one request." }
      : {
          level: "warning",
          text: "Receipts: there is no eth_getBlockReceipts, so each transaction of a new block costs a request. The rate must be above the chain's transactions a second.",
        },
    rate === undefined
      ? {
          level: "fine",
          text: `Rate: ${burst > 0 ? `${burst} requests at once met no limit` : "no limit met"}. ${distance}`,
        }
      : { level: "warning", text: `Rate: limited to about ${count(rate)} requests a second. ${distance}` },
    ...findings.seaports.map((traffic) => aboutSeaport(findings, traffic)),
  ];
}

export const textsOf = (findings: Findings, wanted: Remark["level"]): string[] =>
  remarksOn(findings).flatMap(({ level, text }) => (level === wanted ? text : []));

/** The narrowest log query that the sync will make. */
export const logBlocksOf = ({ addressedLogs, addresslessLogs }: Findings): number =>
  Math.min(
    ...[addressedLogs, addresslessLogs].map((access) =>
      access && "blocks" in access && access.limit !== "none" ? access.blocks : Number.POSITIVE_INFINITY,
    ),
  );

/** How many transactions the contracts have had is known only once the logs are read, so that part is a rate. */
export function estimate(findings: Findings): string {
  const { needs, head, addressedLogs, addresslessLogs } = findings;
  const blocks = head - needs.from + 1;
  const queries = [addressedLogs, addresslessLogs].reduce(
    (sum, access) => sum + (access && "blocks" in access ? Math.ceil(blocks / access.blocks) : 0),
    0,
  );
  const perThousand = 1000 * requestsPerTransaction;
  const seconds = Math.max(secondsFor(findings, perThousand, requestsAtOnce), 1000 * secondsPerTransaction);
  return (
    `Estimate: reading ${count(blocks)} blocks takes about ${count(queries)} requests and ${describeDuration(secondsFor(findings, queries, queriesAtOnce))}. ` +
    `Each 1,000 transactions on your contracts add about ${count(perThousand)} requests and ${describeDuration(seconds)}.`
  );
}
