import { type Hex, numberToHex } from "viem";
import { type ChainReader, RpcRefusal } from "../chain-reader.ts";
import { CommandError } from "../errors.ts";
import type { Config, Source } from "./config.ts";

const parallelCalls = 10;

async function mapInBatches<T>(sources: Source[], ask: (source: Source) => Promise<T>): Promise<T[]> {
  const answers: T[] = [];
  for (let index = 0; index < sources.length; index += parallelCalls) {
    answers.push(...(await Promise.all(sources.slice(index, index + parallelCalls).map(ask))));
  }
  return answers;
}

/** Sets `fromDeployment` on each source, unless the RPC no longer has the state before its start block. */
export function dateSources(chain: ChainReader, sources: Source[]): Promise<Source[]> {
  return mapInBatches(sources, async (source) => {
    if (source.startBlock === 0) return { ...source, fromDeployment: true };
    const before = [source.address, numberToHex(source.startBlock - 1)];
    const code = await chain.request<Hex>("eth_getCode", before).catch((error) => {
      if (error instanceof RpcRefusal) return null;
      throw error;
    });
    return code === null ? source : { ...source, fromDeployment: code === "0x" };
  });
}

/** Checks the config against the chain, before anything is started or replaced, and dates its sources. */
export async function checkSources(
  chain: ChainReader,
  config: Config,
  warn: (text: string) => void,
): Promise<Config> {
  const chainId = Number(await chain.request<Hex>("eth_chainId"));
  const head = Number(await chain.request<Hex>("eth_blockNumber"));
  const problems = await mapInBatches(config.sources, async ({ kind, address, startBlock }) => {
    if ((await chain.request<Hex>("eth_getCode", [address, "latest"])) === "0x") {
      return `${kind} ${address} has no code on this chain (id ${chainId}, block ${head}). Check the address and the RPC.`;
    }
    return (
      startBlock > head &&
      `${kind} ${address} has startBlock ${startBlock}, but the chain is at block ${head}.`
    );
  });
  if (problems.some(Boolean)) throw new CommandError("usage", problems.filter(Boolean).join("\n"));

  const sources = await dateSources(chain, config.sources);
  for (const { kind, address, startBlock, fromDeployment } of sources) {
    if (fromDeployment === false) {
      warn(
        `${kind} ${address} is older than its startBlock ${startBlock}, so its history will be incomplete.`,
      );
    } else if (fromDeployment === undefined) {
      warn(
        `The RPC has no state for block ${startBlock - 1}, where ${kind} ${address} starts. Indexing needs an archive node.`,
      );
    }
  }
  return { ...config, sources };
}
