import { parseJson } from "../providers/transport.ts";
import { RpcError } from "../rpc.ts";
import type { Answer } from "./methods.ts";

const maxBatch = 1000;

const reply = (id: unknown, field: string): string =>
  `{"jsonrpc":"2.0","id":${JSON.stringify(id ?? null)},${field}}`;

const failure = (id: unknown, { code, message, data }: RpcError): string =>
  reply(id, `"error":${JSON.stringify({ code, message, data })}`);

async function answerOne(request: unknown, answer: Answer, signal: AbortSignal): Promise<string> {
  const { id, method, params } = (request ?? {}) as { id?: unknown; method?: unknown; params?: unknown };
  const list = params ?? [];
  if (typeof method !== "string" || !Array.isArray(list)) {
    return failure(id, new RpcError(-32600, "A request has a method and a list of parameters."));
  }
  try {
    return reply(id, `"result":${await answer(method, list, signal)}`);
  } catch (error) {
    if (error instanceof RpcError && !signal.aborted) return failure(id, error);
    throw error;
  }
}

/** The body to answer with, always under status 200: graph-node takes any other for a broken connection. */
export async function answerBody(body: string, answer: Answer, signal: AbortSignal): Promise<string> {
  const parsed = parseJson(body);
  if (parsed === undefined) return failure(null, new RpcError(-32700, "The body is not JSON."));
  if (!Array.isArray(parsed)) return answerOne(parsed, answer, signal);
  if (parsed.length === 0 || parsed.length > maxBatch) {
    return failure(null, new RpcError(-32600, `A batch has from 1 to ${maxBatch} requests.`));
  }
  return `[${(await Promise.all(parsed.map((request) => answerOne(request, answer, signal)))).join(",")}]`;
}
