import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { acceptedEncoding } from "../api/encoding.ts";
import type { Route } from "../api/route.ts";
import { examples } from "./examples.ts";

let page: Promise<Buffer> | undefined;

/** The editor is 9 MB of inline script, so it is loaded on first use and kept only compressed. */
async function render(): Promise<Buffer> {
  const { renderGraphiQL } = await import("@graphql-yoga/render-graphiql");
  const headers = JSON.stringify({ authorization: "" }, null, 2);
  const defaultTabs = examples.map((query) => ({ query, headers }));
  return promisify(gzip)(renderGraphiQL({ title: "Cadastre", defaultTabs, subscriptionsProtocol: "SSE" }));
}

export const graphiqlRoute: Route = {
  method: "GET",
  path: "/graphql",
  when: (request) => request.headers.accept?.includes("text/html") ?? false,
  open: true,
  async handle({ request, response }) {
    page ??= render();
    const compressed = acceptedEncoding(request, ["gzip"]);
    response.writeHead(200, {
      "content-type": "text/html; charset=utf-8",
      "content-security-policy":
        "default-src 'self' data: blob:; script-src 'unsafe-inline' blob:; style-src 'unsafe-inline'; frame-ancestors 'none'",
      ...(compressed && { "content-encoding": "gzip" }),
    });
    response.end(compressed ? await page : await promisify(gunzip)(await page));
  },
};
