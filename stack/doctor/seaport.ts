import { type Address, numberToHex } from "viem";
import type { Log } from "../../relay/index.ts";
import type { Connection } from "../chain-reader.ts";
import { seaportSieve } from "../relay/seaport-sieve.ts";

/** How busy a Seaport is over the blocks that are to be indexed. */
export interface SeaportTraffic {
  address: Address;
  blocks: number;
  /** `handled` are the logs that the relay passes on to graph-node, and the blocks that hold them. */
  sample: Record<"blocks" | "logs" | "bytes" | "handledLogs" | "handledBlocks", number>;
}

/** Spread over the range, since Seaport's traffic has changed greatly over the years. */
const windows = 5;
/** Few enough for a busy chain's logs to stay within a provider's limit on results. */
const windowBlocks = 100;
const queryMs = 6000;

/** @param widest the widest log query that the provider takes */
export async function sampleSeaport(
  chain: Connection,
  address: Address,
  { from, to }: { from: number; to: number },
  widest: number,
): Promise<SeaportTraffic> {
  const blocks = Math.max(0, to - from + 1);
  const stride = Math.ceil(blocks / windows);
  const sample = { blocks: 0, logs: 0, bytes: 0, handledLogs: 0, handledBlocks: 0 };
  async function read(start: number): Promise<void> {
    const end = Math.min(start + Math.min(stride, windowBlocks, widest) - 1, to);
    if (end < start) return;
    const range = { fromBlock: numberToHex(start), toBlock: numberToHex(end) };
    const options = { refusals: 1, signal: AbortSignal.timeout(queryMs) };
    const logs = await chain
      .attempt<Log[]>(
        "eth_getLogs",
        [{ ...range, address: [address], topics: [seaportSieve.events] }],
        options,
      )
      // The report says how many blocks it rests on.
      .catch(() => undefined);
    if (!logs) return;
    const handled = seaportSieve.keep(logs);
    sample.blocks += end - start + 1;
    sample.logs += logs.length;
    sample.bytes += JSON.stringify(logs).length;
    sample.handledLogs += handled.length;
    sample.handledBlocks += new Set(handled.map(({ blockHash }) => blockHash)).size;
  }
  await Promise.all(Array.from({ length: windows }, (_, index) => read(from + index * stride)));
  return { address, blocks, sample };
}
