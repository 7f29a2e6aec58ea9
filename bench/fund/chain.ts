import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Address } from "viem";
import { Chain } from "../../stack/chain/index.ts";
import { type Supervisor, startAnvil } from "../../stack/services/index.ts";
import {
  buildFund,
  contractsRegister,
  type Fund,
  type FundSize,
  httpUpstream,
  type Register,
  RpcError,
  type Upstream,
} from "../../test/provider/index.ts";
import { type Block, headOf, hex } from "../../test/provider/rpc.ts";
import { genesisTime } from "../engine.ts";
import { say } from "../report.ts";
import { range } from "../statistics.ts";

export interface FundFacts {
  token: Address;
  storage: Address;
  sources: Fund["sources"];
  /** What the contracts say at the head. */
  register: Register;
  headHash: string;
}

type Answer = { result: unknown } | { error: { code: number; message: string; data: unknown } };

/** The fund's chain, answered from a recording, so that anvil takes no processor time from what is measured. */
export interface FundChain extends FundFacts {
  upstream: Upstream;
  /** Runs `measure` again if anvil had real work to do for it. By then those answers are recorded. */
  replayed<Result>(measure: () => Promise<Result>): Promise<Result>;
}

/** What is read ahead differs a little from run to run, and each answer takes anvil a few milliseconds. */
const toleratedMisses = 20;

async function build(dir: string, services: Supervisor, size: FundSize): Promise<[Upstream, FundFacts]> {
  say(`Building a fund of ${size.investors} investors and ${size.transfers} transfers`);
  const historyBlocks = 4 * size.investors + size.transfers + 100;
  const anvil = services.add(await startAnvil({ dir, genesisTime, historyBlocks }));
  const chain = await Chain.connect(anvil.url);
  // With fixed times, every build gives the same block hashes.
  await chain.rpc("anvil_setBlockTimestampInterval", 1);
  const fund = await buildFund(chain, size);
  return [
    httpUpstream(anvil.url),
    {
      token: fund.token.address,
      storage: fund.storage.address,
      sources: fund.sources,
      register: await contractsRegister(fund),
      headHash: (await chain.client.getBlock()).hash,
    },
  ];
}

/** Asks for every block and receipt, which leaves only the contract calls to be recorded by a first sync. */
async function recordBlocks(upstream: Upstream): Promise<void> {
  for (const number of range((await headOf(upstream)) + 1).map(hex)) {
    const [{ transactions }] = await Promise.all([
      upstream("eth_getBlockByNumber", [number, false]) as Promise<Block>,
      upstream("eth_getBlockByNumber", [number, true]),
      upstream("eth_getBlockReceipts", [number]),
    ]);
    for (const hash of transactions) await upstream("eth_getTransactionReceipt", [hash]);
  }
}

/** With a recording in `dir` from an earlier run, the fund is built only once something new is asked. */
export async function openFundChain(dir: string, services: Supervisor, size: FundSize): Promise<FundChain> {
  mkdirSync(dir, { recursive: true });
  const file = join(dir, `fund-${size.investors}-${size.transfers}.json`);
  const kept: { facts: FundFacts; answers: [string, Answer][] } | undefined = existsSync(file)
    ? JSON.parse(readFileSync(file, "utf8"))
    : undefined;
  const answers = new Map(kept?.answers);
  let built = kept ? undefined : build(dir, services, size);
  const facts = kept?.facts ?? (await (built as NonNullable<typeof built>))[1];
  let misses = 0;

  async function askAnvil(method: string, params: unknown[]): Promise<Answer> {
    misses += built ? 1 : toleratedMisses + 1;
    built ??= build(dir, services, size);
    const [anvil] = await built;
    try {
      return { result: await anvil(method, params) };
    } catch (error) {
      if (!(error instanceof RpcError)) throw error;
      return { error: { code: error.code, message: error.message, data: error.data } };
    }
  }

  const upstream: Upstream = async (method, params) => {
    const key = method + JSON.stringify(params);
    const answer = answers.get(key) ?? (await askAnvil(method, params));
    answers.set(key, answer);
    if ("result" in answer) return answer.result;
    throw new RpcError(answer.error.code, answer.error.message, { data: answer.error.data });
  };
  if (!kept) await recordBlocks(upstream);

  async function replayed<Result>(measure: () => Promise<Result>): Promise<Result> {
    for (let attempt = 1; ; attempt++) {
      misses = 0;
      const wasBuilt = built !== undefined;
      const [outcome] = await Promise.allSettled([measure()]);
      if (built && (await built)[1].headHash !== facts.headHash) {
        rmSync(file);
        throw new Error(`The fund has changed since ${file} was recorded. It is removed: run again.`);
      }
      if (misses > 0) writeFileSync(file, JSON.stringify({ facts, answers: [...answers] }));
      // An indexer may give up on an answer that has to wait for the fund to be built.
      if (outcome.status === "rejected" && (wasBuilt || !built)) throw outcome.reason;
      if (outcome.status === "fulfilled" && misses <= toleratedMisses) return outcome.value;
      if (attempt === 4) throw new Error("Every sync asks anvil for something new, so none can be timed");
      say("anvil had to work for that sync, so it is timed again");
    }
  }
  return { ...facts, upstream, replayed };
}
