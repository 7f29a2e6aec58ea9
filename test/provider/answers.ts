import { setTimeout as sleep } from "node:timers/promises";
import type { Random } from "../../stack/demo/random.ts";
import { keepingDropped, lagging, misnumbering, pruned } from "./faults.ts";
import { limitedLogs } from "./logs.ts";
import type { Behaviour, Counts } from "./options.ts";
import { type Filter, hex, RpcError, type Upstream } from "./rpc.ts";

export interface Call {
  id?: unknown;
  method: string;
  params?: unknown[];
}

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  body: unknown;
}

function failure(id: unknown, error: unknown): Reply {
  const { code = -32603, status = 200, message, data } = error as Partial<RpcError>;
  const known = typeof code === "number";
  return { status, body: { jsonrpc: "2.0", id, error: { code: known ? code : -32603, message, data } } };
}

/** What the provider says, over either transport. `behaviour` is read anew for each request. */
export function answering(chain: Upstream, behaviour: Behaviour, counts: Counts, random: Random) {
  const keeping = keepingDropped(chain);
  let admitted: number[] = [];

  /** The node that a load balancer would pick for one request. */
  function pickNode(): Upstream {
    const { keepDropped, lag, archive, recentStates = 128, logIndex } = behaviour;
    let node = keepDropped ? keeping : chain;
    if (lag && random.next() < (lag.share ?? 1)) node = lagging(node, lag.blocks);
    if (archive === false) node = pruned(node, recentStates);
    return logIndex ? misnumbering(node, logIndex) : node;
  }

  async function resultOf(node: Upstream, { method, params = [] }: Call): Promise<unknown> {
    const { onCall, chainId, blockReceipts } = behaviour;
    await onCall?.(method, params);
    if (chainId !== undefined && method === "eth_chainId") return hex(chainId);
    if (chainId !== undefined && method === "net_version") return String(chainId);
    if (blockReceipts === false && method === "eth_getBlockReceipts") {
      throw new RpcError(-32601, `the method ${method} does not exist/is not available`);
    }
    if (method === "eth_getLogs") return limitedLogs(node, params[0] as Filter, behaviour, counts);
    return node(method, params);
  }

  function overRate(calls: number): boolean {
    if (!behaviour.rate) return false;
    const now = performance.now();
    admitted = admitted.filter((time) => time > now - 1000);
    if (admitted.length + calls > behaviour.rate.perSecond) return true;
    admitted.push(...Array<number>(calls).fill(now));
    return false;
  }

  async function replyTo(request: Call | Call[]): Promise<Reply> {
    const batch = Array.isArray(request);
    const calls = batch ? request : [request];
    if (batch && calls.length > (behaviour.batchLimit ?? calls.length)) {
      return failure(null, new RpcError(-32600, "batch too large"));
    }
    if (overRate(calls.length)) {
      counts.throttled += calls.length;
      const seconds = behaviour.rate?.retryAfterSeconds;
      const error = new RpcError(-32005, "request rate exceeded", { status: 429 });
      const headers = seconds === undefined ? undefined : { "retry-after": String(seconds) };
      return { ...failure(batch ? null : request.id, error), headers };
    }
    const node = pickNode();
    const replies = await Promise.all(
      calls.map((call) =>
        resultOf(node, call).then(
          (result): Reply => ({ status: 200, body: { jsonrpc: "2.0", id: call.id, result: result ?? null } }),
          (error) => failure(call.id, error),
        ),
      ),
    );
    return batch ? { status: 200, body: replies.map(({ body }) => body) } : (replies[0] as Reply);
  }

  return {
    pickNode,
    count(request: Call | Call[]): void {
      for (const { method } of [request].flat()) {
        counts.total += 1;
        counts.byMethod[method] = (counts.byMethod[method] ?? 0) + 1;
      }
    },
    /** The latency runs while the answer is worked out, so a slow anvil adds nothing to it until it is slower. */
    async reply(request: Call | Call[]): Promise<Reply> {
      const [reply] = await Promise.all([
        replyTo(request),
        behaviour.latencyMs && sleep(behaviour.latencyMs),
      ]);
      await behaviour.hold;
      return reply;
    },
  };
}

export type Answers = ReturnType<typeof answering>;
