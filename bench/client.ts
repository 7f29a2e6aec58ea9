import { Agent, request } from "node:http";

export type Query = <Data = unknown>(document: string, variables?: object) => Promise<Data>;

/** GraphQL over kept-alive connections. `fetch` would add more time than some of the answers take. */
export function graphqlClient(url: string, headers: Record<string, string> = {}): Query {
  const options = {
    method: "POST",
    // Shorter than any server's own limit, so that no request meets a connection as it closes.
    agent: new Agent({ keepAlive: true, timeout: 4000 }),
    headers: { "content-type": "application/json", ...headers },
  };
  return async (query, variables) => {
    const body = await new Promise<string>((resolve, reject) => {
      request(url, options, (response) => {
        const parts: Buffer[] = [];
        response.on("data", (part: Buffer) => parts.push(part));
        response.on("end", () => resolve(Buffer.concat(parts).toString())).on("error", reject);
      })
        .on("error", reject)
        .end(JSON.stringify({ query, variables }));
    });
    const { data, errors } = JSON.parse(body);
    if (errors) throw new Error(`${url} answered: ${errors[0].message}`);
    return data;
  };
}

export function bearer(key: string): Record<string, string> {
  return { authorization: `Bearer ${key}` };
}
