import { accessSync, constants, lstatSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Address } from "viem";
import { connect } from "../chain-reader.ts";
import { addressSchema, maxSources } from "../deploy/index.ts";
import { CommandError, rootCause } from "../errors.ts";
import { Reporter } from "../reporter.ts";
import { configText } from "./config-text.ts";
import { findSources } from "./find-sources.ts";
import { networkName } from "./networks.ts";

export interface InitOptions {
  addresses: string[];
  rpcUrls: string[];
  config: string;
  maxLogQueries?: number;
}

function parseAddresses(given: string[]): Address[] {
  const words = given.flatMap((text) => text.split(/[\s,]+/)).filter(Boolean);
  if (words.length === 0 || words.length > maxSources) {
    throw new CommandError("usage", `Give between 1 and ${maxSources} addresses.`);
  }
  const problems: string[] = [];
  const addresses = words.flatMap((word, index) => {
    const { data, error } = addressSchema.safeParse(word);
    // Anything else is not repeated: it may be a key, or a URL whose --rpc was forgotten.
    const problem = /^0x\w{0,44}$/.test(word)
      ? error?.issues[0]?.message
      : "must be 0x and 40 hexadecimal digits";
    if (error) problems.push(`Address ${index + 1} ${problem}.`);
    return data ?? [];
  });
  if (problems.length > 0) throw new CommandError("usage", problems.join("\n"));
  return [...new Set(addresses)];
}

/** Runs a file operation on the config, and names the cause if it fails. */
function onFile(path: string, operation: () => void): void {
  try {
    operation();
  } catch (error) {
    const causes: Record<string, string> = {
      EEXIST: "it already exists, and init never overwrites a file. Move it, or name another with --config",
      ENOENT: "its folder does not exist",
    };
    const cause = causes[(error as NodeJS.ErrnoException).code ?? ""] ?? rootCause(error);
    throw new CommandError("usage", `Cannot write ${path}: ${cause}.`);
  }
}

function checkWritable(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false })) throw Object.assign(new Error(), { code: "EEXIST" });
  accessSync(dirname(path), constants.W_OK);
}

const shellWord = (text: string): string =>
  /^[\w./@:+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;

export async function init({ addresses: given, rpcUrls, config, maxLogQueries }: InitOptions): Promise<void> {
  const addresses = parseAddresses(given);
  onFile(config, () => checkWritable(config));

  const reporter = new Reporter();
  const findings = await reporter.step("Look up the contracts", async (progress) => {
    const chain = connect(rpcUrls);
    await chain.checkProviders(reporter.warn);
    return findSources(chain, addresses, { maxLogQueries, progress });
  });
  const { chainId, head, sources, warnings } = findings;
  if (sources.length > maxSources) {
    const message = `These contracts make ${sources.length} sources, and a config may list at most ${maxSources}.`;
    throw new CommandError("usage", message);
  }
  onFile(config, () => writeFileSync(config, configText(findings), { flag: "wx" }));

  reporter.line(`✓ Wrote ${config} for ${networkName(chainId)} (chain id ${chainId}, at block ${head})`);
  for (const { kind, address, startBlock, tokens } of sources) {
    reporter.line(`  ${kind.padEnd(18)}${address}  from block ${startBlock}`);
    for (const token of tokens) reporter.line(`  ${"  made the token".padEnd(18)}${token}`);
  }
  for (const warning of warnings) reporter.warn(warning);
  reporter.line(`\nNext, with your RPC's URL:\n  npm start -- --rpc URL --config ${shellWord(config)}`);
}
