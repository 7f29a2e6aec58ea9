import { z } from "zod";
import { probeTimeoutMs } from "./chain-state.ts";

export interface Holdup {
  code: string;
  message: string;
}

/** What the relay says of its providers, and of graph-node's scan. */
export interface RelayState {
  answers: boolean;
  head: number | null;
  /** Logs have been read up to this block. It says nothing of what is indexed. */
  scanned: number | null;
  holdups: Holdup[];
}

const maxHoldups = 20;
const maxTextLength = 500;

const block = z.int32().nonnegative().nullable().catch(null);
const text = z.string().transform((value) => value.slice(0, maxTextLength));
const answer = z.object({
  head: block,
  scanned: block,
  holdups: z.array(z.object({ code: text, message: text })).transform((list) => list.slice(0, maxHoldups)),
});

const silent: RelayState = {
  answers: false,
  head: null,
  scanned: null,
  holdups: [
    {
      code: "RELAY_UNREACHABLE",
      message: "The relay between graph-node and the RPC providers does not answer.",
    },
  ],
};

export async function askRelay(relayUrl: string): Promise<RelayState> {
  try {
    const response = await fetch(`${relayUrl.replace(/\/+$/, "")}/status`, {
      signal: AbortSignal.timeout(probeTimeoutMs),
    });
    return { answers: true, ...answer.parse(await response.json()) };
  } catch {
    return silent;
  }
}
