import type { Hex } from "viem";
import { type ChainReader, RpcRefusal } from "../chain-reader.ts";
import {
  firstDeployed,
  fitVenues,
  hasCode,
  idleVenues,
  mapInParallel,
  noArchive,
} from "../discovery/index.ts";
import { CommandError } from "../errors.ts";
import { logsItsDeployment } from "../init/kinds.ts";
import type { Config, Source, WrittenConfig } from "./config.ts";
import { checkKind } from "./kind-check.ts";
import { findOmittedBlocks, type Remembered } from "./omitted-blocks.ts";

async function startsByDeployment(
  chain: ChainReader,
  source: Source,
  remembered: Remembered,
): Promise<boolean> {
  const { kind, address, startBlock } = source;
  if (startBlock === 0 || source.fromDeployment) return true;
  const key = `fromDeployment:${address}@${startBlock}`;
  remembered[key] ??= !(await hasCode(chain, address, startBlock - 1).catch((error) => {
    throw error instanceof RpcRefusal ? noArchive(`${kind} ${address}`, startBlock - 1, error) : error;
  }));
  return remembered[key] === true;
}

/** The deployment of a token that may have logged nothing then. False where there is none to look at. */
async function silentDeployment(
  chain: ChainReader,
  { kind, address, startBlock }: Source,
  remembered: Remembered,
): Promise<number | false> {
  const head = Number(await chain.request<Hex>("eth_blockNumber"));
  if (kind === "token" && (await logsItsDeployment(chain, address, head))) return false;
  const known = remembered[`deployedAt:${address}`];
  if (typeof known === "number") return known;
  try {
    if (await hasCode(chain, address, startBlock)) return false;
  } catch (error) {
    // Without that state graph-node cannot start there either, which is reported in its place.
    if (error instanceof RpcRefusal && error.reason === "no-state") return false;
    throw error;
  }
  return (await firstDeployed(chain, [address], head))?.block ?? false;
}

/** Sets `fromDeployment` and `deployedAt`. They enter the deployment's hash, so they are never left open. */
export function dateSources(
  chain: ChainReader,
  sources: Source[],
  remembered: Remembered = {},
): Promise<Source[]> {
  return mapInParallel(sources, async (source): Promise<Source> => {
    const { kind, address, startBlock } = source;
    const dated = { ...source, fromDeployment: await startsByDeployment(chain, source, remembered) };
    if (!dated.fromDeployment || (kind !== "token" && kind !== "erc20")) return dated;
    const key = `silentDeployment:${kind}:${address}@${startBlock}`;
    remembered[key] ??= await silentDeployment(chain, source, remembered);
    const deployedAt = remembered[key];
    return typeof deployedAt === "number" && deployedAt > startBlock ? { ...dated, deployedAt } : dated;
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
    if (startBlock > head)
      return `${kind} ${address} has startBlock ${startBlock}, but the chain is at block ${head}.`;
    // A contract that once was of its kind keeps its history, whatever it has been upgraded to.
    const key = `kind:${kind}:${address}`;
    if (remembered[key]) return undefined;
    const { refusal, warning } = await checkKind(chain, { kind, address }, head);
    if (warning) warn(warning);
    else if (!refusal) remembered[key] = true;
    return refusal;
  });
  if (problems.some(Boolean)) throw new CommandError("usage", problems.filter(Boolean).join("\n"));

  const started = await findOmittedBlocks(chain, config.sources, head, warn, remembered);
  const sources = fitVenues(await dateSources(chain, started, remembered));
  for (const text of idleVenues(sources)) warn(text);
  for (const { kind, address, startBlock, fromDeployment } of sources) {
    if (!fromDeployment) {
      warn(
        `${kind} ${address} is older than its startBlock ${startBlock}, so its history will be incomplete.`,
      );
    }
  }
  return { ...config, sources };
}
