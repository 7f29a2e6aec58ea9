import type { Hex } from "viem";
import { type ChainReader, RpcRefusal } from "../chain-reader.ts";
import { hasCode, mapInParallel, noArchive } from "../discovery/index.ts";
import { CommandError } from "../errors.ts";
import type { Config, Source, WrittenConfig } from "./config.ts";
import { findOmittedBlocks, type Remembered } from "./omitted-blocks.ts";

/** Sets `fromDeployment` on each source. It enters the deployment's hash, so it is never left open. */
export function dateSources(
  chain: ChainReader,
  sources: Source[],
  remembered: Remembered = {},
): Promise<Source[]> {
  return mapInParallel(sources, async (source) => {
    const { kind, address, startBlock } = source;
    if (startBlock === 0 || source.fromDeployment) return { ...source, fromDeployment: true };
    const key = `fromDeployment:${address}@${startBlock}`;
    remembered[key] ??= !(await hasCode(chain, address, startBlock - 1).catch((error) => {
      throw error instanceof RpcRefusal ? noArchive(`${kind} ${address}`, startBlock - 1, error) : error;
    }));
    return { ...source, fromDeployment: remembered[key] === true };
  });
}

/**
 * Checks the config against the chain, before anything is started or replaced, finds the start blocks that it
 * omits, and dates its sources. Takes from `remembered` what it can, and adds what it had to ask.
 */
export async function checkSources(
  chain: ChainReader,
  config: WrittenConfig,
  warn: (text: string) => void,
  remembered: Remembered = {},
): Promise<Config> {
  const chainId = Number(await chain.request<Hex>("eth_chainId"));
  const head = Number(await chain.request<Hex>("eth_blockNumber"));
  const problems = await mapInParallel(config.sources, async ({ kind, address, startBlock = 0 }) => {
    if ((await chain.request<Hex>("eth_getCode", [address, "latest"])) === "0x") {
      return `${kind} ${address} has no code on this chain (id ${chainId}, block ${head}). Check the address and the RPC.`;
    }
    return (
      startBlock > head &&
      `${kind} ${address} has startBlock ${startBlock}, but the chain is at block ${head}.`
    );
  });
  if (problems.some(Boolean)) throw new CommandError("usage", problems.filter(Boolean).join("\n"));

  const started = await findOmittedBlocks(chain, config.sources, head, warn, remembered);
  const sources = await dateSources(chain, started, remembered);
  for (const { kind, address, startBlock, fromDeployment } of sources) {
    if (!fromDeployment) {
      warn(
        `${kind} ${address} is older than its startBlock ${startBlock}, so its history will be incomplete.`,
      );
    }
  }
  return { ...config, sources };
}
