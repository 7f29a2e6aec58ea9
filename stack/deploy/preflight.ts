import { type Hex, numberToHex } from "viem";
import { CommandError, redactUrls, rootCause } from "../errors.ts";
import { jsonRpc } from "../http.ts";
import type { Config, Source } from "./config.ts";

const parallelCalls = 10;

export async function askRpc<T>(rpcUrl: string, method: string, params: unknown[] = []): Promise<T> {
  try {
    return await jsonRpc<T>(rpcUrl, method, params);
  } catch (error) {
    const message = `Cannot reach the RPC at ${new URL(rpcUrl).origin} (${method}): ${rootCause(error)}`;
    throw new CommandError("unavailable", redactUrls(message));
  }
}

/** Checks the config against the chain, before anything is started or replaced. */
export async function checkSources(
  rpcUrl: string,
  config: Config,
  warn: (text: string) => void,
): Promise<void> {
  const chainId = Number(await askRpc<Hex>(rpcUrl, "eth_chainId"));
  const head = Number(await askRpc<Hex>(rpcUrl, "eth_blockNumber"));

  async function findProblem({ kind, address, startBlock }: Source): Promise<string | undefined> {
    const name = `${kind} ${address}`;
    if ((await askRpc<Hex>(rpcUrl, "eth_getCode", [address, "latest"])) === "0x") {
      return `${name} has no code on this chain (id ${chainId}, block ${head}). Check the address and the RPC.`;
    }
    if (startBlock > head) return `${name} has startBlock ${startBlock}, but the chain is at block ${head}.`;
    if (startBlock === 0) return;
    // Only an archive node can answer this, so a failure proves nothing.
    const before = [address, numberToHex(startBlock - 1)];
    if ((await jsonRpc<Hex>(rpcUrl, "eth_getCode", before).catch(() => "0x")) !== "0x") {
      warn(
        `${name} existed before its startBlock ${startBlock}. Earlier events are missed, so balances may be wrong.`,
      );
    }
  }

  const problems: string[] = [];
  for (let index = 0; index < config.sources.length; index += parallelCalls) {
    const found = await Promise.all(config.sources.slice(index, index + parallelCalls).map(findProblem));
    problems.push(...found.filter((problem) => problem !== undefined));
  }
  if (problems.length > 0) throw new CommandError("usage", problems.join("\n"));
}
