import type { Hex } from "viem";
import { graphqlRequest, jsonRpc } from "../../stack/http.ts";
import { withClient } from "../../stack/services/index.ts";
import { waitFor } from "../../stack/wait.ts";

// biome-ignore lint/suspicious/noExplicitAny: a test reads whatever shape its own query asks for
export type Json = any;

export interface QueryOptions {
  /** The admin key by default; null for none. */
  key?: string | null;
  headers?: Record<string, string>;
}

export interface RawResult {
  status: number;
  headers: Headers;
  data?: Json;
  errors?: { message: string; path?: (string | number)[]; extensions: Json }[];
  extensions?: Json;
}

/** Queries the gateway at `origin` as any client would, over HTTP. */
export function gatewayClient(origin: string, adminKey: string) {
  async function rawQuery(query: string, variables?: object, options: QueryOptions = {}): Promise<RawResult> {
    const { key = adminKey, headers } = options;
    const response = await fetch(`${origin}/graphql`, {
      method: "POST",
      headers: {
        "content-type": "application/json",
        ...(key ? { authorization: `Bearer ${key}` } : {}),
        ...headers,
      },
      body: JSON.stringify({ query, variables }),
    });
    return { status: response.status, headers: response.headers, ...((await response.json()) as object) };
  }

  /** Returns the data, and throws on any error. */
  async function query<T = Json>(document: string, variables?: object, options?: QueryOptions): Promise<T> {
    const { data, errors } = await rawQuery(document, variables, options);
    if (errors) throw new Error(`The query failed: ${JSON.stringify(errors, null, 2)}`);
    return data;
  }

  return { url: origin, graphqlUrl: `${origin}/graphql`, query, rawQuery };
}

/** Reads a stack from beside its gateway: graph-node's own GraphQL, and SQL. */
export function indexClient(urls: { rpcUrl: string; databaseUrl: string; subgraphUrl: string }) {
  const subgraphQuery = <T = Json>(document: string, variables?: object): Promise<T> =>
    graphqlRequest<T>(urls.subgraphUrl, document, variables);
  const sql = (text: string, values?: unknown[]): Promise<Json[]> =>
    withClient(urls.databaseUrl, async (client) => (await client.query(text, values)).rows);
  return { ...urls, subgraphQuery, sql };
}

export async function chainHead(rpcUrl: string): Promise<{ number: number; hash: Hex }> {
  const block = await jsonRpc<{ number: Hex; hash: Hex }>(rpcUrl, "eth_getBlockByNumber", ["latest", false]);
  return { number: Number(block.number), hash: block.hash };
}

/** Waits until a gateway has indexed the chain's present head. */
export async function gatewayCaughtUp(
  gateway: Pick<ReturnType<typeof gatewayClient>, "query">,
  rpcUrl: string,
) {
  const { number } = await chainHead(rpcUrl);
  await waitFor(
    `block ${number}`,
    async () => (await gateway.query("{ status { indexedBlock } }")).status.indexedBlock >= number,
  );
}
