import type { Registry } from "prom-client";
import { Cache } from "./cache/cache.ts";
import { Blocks } from "./chain/blocks.ts";
import { Branches } from "./chain/branches.ts";
import { Calls } from "./chain/calls.ts";
import { Finality } from "./chain/finality.ts";
import { Head } from "./chain/head.ts";
import { type Foresee, ReadAhead } from "./chain/read-ahead.ts";
import { Receipts } from "./chain/receipts.ts";
import { History } from "./logs/history.ts";
import { LogCache } from "./logs/log-cache.ts";
import type { Sieve } from "./logs/logs.ts";
import { Numbering } from "./logs/numbering.ts";
import { Scanner } from "./logs/scanner.ts";
import { Pool } from "./providers/pool.ts";
import { limitsOf, restoreLimits, type SavedLimits } from "./providers/saved-limits.ts";
import { RpcError } from "./rpc.ts";
import { listen, type RelayStatus } from "./server/http.ts";
import { type Answer, answerFrom, outlastingRefusals, passOn } from "./server/methods.ts";
import { newController } from "./waiting.ts";

export interface RelayOptions {
  /** In the order of preference. */
  urls: string[];
  cacheDir: string;
  cacheBytes: number;
  /** The deepest reorg to be ready for, where the chain does not call a block finalized sooner. */
  reorgDepth: number;
  host: string;
  port: number;
  foresee?: Foresee;
  sieve?: Sieve;
  /** Hears of a fault in the relay itself. */
  onError(error: unknown): void;
}

export interface Relay {
  url: string;
  status(): RelayStatus;
  close(): Promise<void>;
}

/** graph-node counts as catching up while its ranges end this far from the head. */
const nearHeadBlocks = 1000;

export async function serveRelay(options: RelayOptions): Promise<Relay> {
  const { host, port, foresee = () => ({}), sieve, onError } = options;
  const controller = newController();
  const { signal } = controller;
  const cache = await Cache.open(options.cacheDir, options.cacheBytes);
  const pool = new Pool(options.urls);
  restoreLimits(pool, cache.read<SavedLimits>("limits"));

  const finality = new Finality(pool, cache, options.reorgDepth);
  const blocks = new Blocks(pool, cache, finality);
  const receipts = new Receipts(pool, cache, blocks, finality);
  const branches = new Branches(blocks, receipts, finality, pool.holdups);
  const calls = new Calls(pool, cache, blocks);
  const readAhead = new ReadAhead({ blocks, calls, cache, foresee, signal });
  const scanner = new Scanner(pool, async (number, urgency) => {
    const block = await blocks.byNumber(number, urgency);
    if (!block) throw new RpcError(-32000, `The provider does not serve block ${number}.`);
    return receipts.logsOf(block.hash, urgency);
  });
  const logCache = new LogCache(cache);
  const history = new History({
    cache: logCache,
    scanner,
    settled: () => finality.settled,
    onLogs: (logs) => readAhead.noteLogs(sieve?.keep(logs) ?? logs),
  });
  finality.onDropped = async (isOtherChain) => {
    await history.interrupt(
      new RpcError(-32000, "The chain has dropped blocks that were taken for settled."),
    );
    await logCache.keepOnly({ from: 0, to: -1 });
    for (const section of isOtherChain ? [cache.hashes, cache.blocks, cache.calls] : [cache.hashes])
      await section.clear();
  };

  let lastRange = { to: 0, at: Number.NEGATIVE_INFINITY };
  const isCatchingUp = (head = pool.head): boolean =>
    lastRange.to < head - nearHeadBlocks && (history.isBusy || performance.now() - lastRange.at < 10_000);
  const onRange = (to: number): void => {
    lastRange = { to, at: performance.now() };
  };
  const head = new Head({ pool, blocks, receipts, isCatchingUp, signal });
  const chain = {
    pool,
    finality,
    blocks,
    receipts,
    branches,
    calls,
    readAhead,
    sieve,
    scanner,
    history,
    numbering: new Numbering(pool, cache, receipts),
    head,
    onRange,
  };

  const served = new Map<string, number>();
  const counted =
    (answer: Answer): Answer =>
    async (method, params, signal) => {
      const result = await answer(method, params, signal);
      served.set(method, (served.get(method) ?? 0) + 1);
      return result;
    };
  const status = (): RelayStatus => ({
    head: pool.head < 0 ? null : pool.head,
    scanned: history.isBusy || performance.now() - lastRange.at < 60_000 ? history.scanned : null,
    holdups: pool.holdups.list(),
  });
  let registry: Promise<Registry> | undefined;
  async function metrics(): Promise<string> {
    // Loaded when first asked for, since under `up` it seldom is.
    registry ??= import("./server/metrics.ts").then(({ createMetrics }) =>
      createMetrics(chain, cache, served),
    );
    return (await registry).metrics();
  }
  async function release(): Promise<void> {
    controller.abort();
    await history.interrupt(new RpcError(-32000, "The relay is stopping."));
    pool.close();
    await Promise.all([logCache.save(), cache.write("limits", limitsOf(pool))]).catch(onError);
    await cache.close();
  }

  const [answer, direct] = [
    counted(outlastingRefusals(answerFrom(chain), pool)),
    counted(passOn(pool, "live")),
  ];
  const isDown = (): boolean => pool.all.every(({ failures }) => failures >= 3);
  const server = await listen({ host, port, answer, direct, isDown, status, metrics, onError }).catch(
    async (error) => {
      await release();
      throw error;
    },
  );
  return { url: server.url, status, close: () => server.close().then(release) };
}
