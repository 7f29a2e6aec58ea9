interface Reply<T> {
  result?: T;
  error?: { message?: string };
  data?: T;
  errors?: { message: string }[];
}

async function post<T>(endpoint: string, body: unknown): Promise<Reply<T>> {
  const url = new URL(endpoint);
  const headers: Record<string, string> = { "content-type": "application/json" };
  // fetch refuses credentials in a URL, which is how some RPC providers hand them out.
  if (url.username || url.password) {
    const credentials = decodeURIComponent(`${url.username}:${url.password}`);
    headers.authorization = `Basic ${Buffer.from(credentials).toString("base64")}`;
    url.username = url.password = "";
  }
  const signal = AbortSignal.timeout(30_000);
  const response = await fetch(url, { method: "POST", headers, body: JSON.stringify(body), signal });
  const reply = (await response.json().catch(() => null)) as Reply<T> | null;
  if (reply && (response.ok || reply.error || reply.errors)) return reply;
  throw new Error(response.ok ? "the answer is not JSON" : `HTTP status ${response.status}`);
}

export async function jsonRpc<T>(url: string, method: string, params: unknown = []): Promise<T> {
  const reply = await post<T>(url, { jsonrpc: "2.0", id: 1, method, params });
  if (reply.error) throw new Error(reply.error.message ?? String(reply.error));
  if (!("result" in reply)) throw new Error("the answer is not JSON-RPC");
  return reply.result as T;
}

export async function graphqlRequest<T>(url: string, query: string, variables?: object): Promise<T> {
  const reply = await post<T>(url, { query, variables });
  if (reply.errors?.length) throw new Error(reply.errors.map((error) => error.message).join("; "));
  return reply.data as T;
}
