import type { IncomingMessage } from "node:http";
import type { ExecutionArgs } from "graphql";
import { LRUCache } from "lru-cache";
import type { Documents } from "../api/graphql/index.ts";
import { answerOperation, prepareOperation } from "../api/graphql/index.ts";
import type { Exchange } from "../api/route.ts";
import type { Caller } from "../auth/index.ts";
import { isObject } from "../core/json.ts";
import type { PersistedQueries } from "./persisted-queries.ts";
import { isJson, sendQueryAnswer } from "./query-response.ts";

const maxBodyBytes = 16 * 1024;

function isSmallJsonPost({ method, headers }: IncomingMessage): boolean {
  const length = Number(headers["content-length"]);
  const hasJsonBody = /^application\/json(; ?charset=utf-8)?$/i.test(headers["content-type"] ?? "");
  return method === "POST" && hasJsonBody && length > 0 && length <= maxBodyBytes;
}

/** Null if the client leaves first. */
function readBody(request: IncomingMessage): Promise<Buffer | null> {
  return new Promise((resolve) => {
    if (request.destroyed) return resolve(null);
    const parts: Buffer[] = [];
    request.on("data", (part: Buffer) => parts.push(part));
    request.on("end", () => resolve(Buffer.concat(parts))).on("close", () => resolve(null));
  });
}

/**
 * Answers, without Yoga, a small JSON POST of a query that is known to be valid. Through Yoga, the benchmark's page of
 * holders takes a fifth longer. Whatever is new, unusual or wrong is left to Yoga, so the two cannot differ on it.
 */
export class RepeatedQueries {
  readonly #documents: Documents;
  readonly #persisted: PersistedQueries;
  /** The type of response that Yoga chose for each Accept header. */
  readonly #responseTypes = new LRUCache<string, string>({ max: 100 });

  constructor(documents: Documents, persisted: PersistedQueries) {
    this.#documents = documents;
    this.#persisted = persisted;
  }

  /** Returns false if the request is left to Yoga. */
  async answer(exchange: Exchange): Promise<boolean> {
    const { request, response } = exchange;
    const responseType = this.#responseTypes.get(request.headers.accept ?? "");
    if (!responseType || !isSmallJsonPost(request)) return false;
    const body = await readBody(request);
    if (!body) return true;
    const args = this.#knownArguments(body, exchange.caller);
    const operation = args && prepareOperation(args, exchange);
    if (!operation || "errors" in operation || operation.definition.operation !== "query") {
      // Where Yoga looks for a body that has been read.
      Object.assign(request, { body });
      return false;
    }
    const result = await answerOperation(operation, exchange);
    response.setHeader("content-type", responseType);
    await sendQueryAnswer(exchange, { operation, hasErrors: !!result.errors }, JSON.stringify(result));
    return true;
  }

  /** Call once Yoga has answered. */
  learnFrom({ request, response }: Exchange): void {
    const type = String(response.getHeader("content-type"));
    if (response.statusCode !== 200 || !isJson(type)) return;
    this.#responseTypes.set(request.headers.accept ?? "", type);
  }

  #knownArguments(body: Buffer, caller: Caller): ExecutionArgs | undefined {
    let params: unknown;
    try {
      params = JSON.parse(body.toString());
    } catch {
      return undefined;
    }
    if (!isObject(params)) return undefined;
    const { query, variables, operationName, extensions, ...unexpected } = params;
    const persisted = isObject(extensions) ? extensions.persistedQuery : undefined;
    // A hash that comes with its text is for Yoga to check and to store.
    if (persisted != null && query != null) return undefined;
    const text = persisted == null ? query : this.#persisted.textOf(caller, persisted);
    const document = typeof text === "string" ? this.#documents.known(text) : undefined;
    if (!document || Object.keys(unexpected).length > 0) return undefined;
    if (operationName != null && typeof operationName !== "string") return undefined;
    if ((variables != null && !isObject(variables)) || (extensions != null && !isObject(extensions)))
      return undefined;
    return { schema: this.#documents.schema, document, operationName, variableValues: variables };
  }
}
