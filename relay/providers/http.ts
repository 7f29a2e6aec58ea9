import http from "node:http";
import https from "node:https";
import type { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { Failure, type Reply } from "./failure.ts";
import { causeOf, parseJson, type SendOptions, type Transport } from "./transport.ts";

/** Over all log queries under way. Many that were sized for quiet blocks can meet busy ones together. */
const maxBufferedLogBytes = 32 * 2 ** 20;
const smallAnswerBytes = 2 ** 20;
const maxRedirects = 3;

/** On node:http, which takes a fraction of the processor time of `fetch` over a sync's many small requests. */
export function httpTransport(endpoint: URL): Transport {
  // Idle connections close before most servers would close them.
  const agentOptions = { keepAlive: true, timeout: 4000 };
  const agents = { http: new http.Agent(agentOptions), https: new https.Agent(agentOptions) };
  let bufferedLogBytes = 0;
  let id = 0;

  function post(url: URL, body: string, isLogs: boolean, options: SendOptions, hops: number): Promise<Reply> {
    let bytes = 0;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<Reply>((resolve, reject) => {
      let stream: Readable | undefined;
      const secure = url.protocol === "https:";
      const request = (secure ? https : http).request(url, {
        method: "POST",
        agent: secure ? agents.https : agents.http,
        headers: { "content-type": "application/json", "accept-encoding": "gzip", "user-agent": "cadastre" },
        signal: options.signal,
      });
      function fail(failure: unknown): void {
        reject(options.signal.aborted ? options.signal.reason : failure);
        stream?.destroy();
        request.destroy();
      }
      const broken = (error: Error): void => fail(new Failure("outage", causeOf(error)));
      timer = setTimeout(() => fail(new Failure("timeout", "no answer in time")), options.timeoutMs);

      request.on("error", broken).on("response", (response) => {
        const { statusCode: status = 0, headers } = response.on("error", broken);
        const next = headers.location && URL.canParse(headers.location, url.href) && headers.location;
        if ((status === 307 || status === 308) && next && hops < maxRedirects) {
          clearTimeout(timer);
          response.resume();
          return resolve(post(new URL(next, url), body, isLogs, options, hops + 1));
        }
        stream = headers["content-encoding"] === "gzip" ? response.pipe(createGunzip()) : response;
        const chunks: Buffer[] = [];
        stream.on("error", broken).on("data", (chunk: Buffer) => {
          timer?.refresh();
          chunks.push(chunk);
          bytes += chunk.length;
          if (isLogs) bufferedLogBytes += chunk.length;
          const crowded = bytes > smallAnswerBytes && bufferedLogBytes - bytes > maxBufferedLogBytes;
          if (bytes <= options.maxBytes && !(isLogs && crowded)) return;
          fail(new Failure("refused", "the response is too large"));
        });
        stream.on("end", () => {
          const text = Buffer.concat(chunks).toString();
          resolve({ status, retryAfter: headers["retry-after"], body: parseJson(text) });
        });
      });
      request.end(body);
    }).finally(() => {
      clearTimeout(timer);
      if (isLogs) bufferedLogBytes -= bytes;
    });
  }

  return {
    send: (method, params, options) =>
      post(
        endpoint,
        JSON.stringify({ jsonrpc: "2.0", id: ++id, method, params }),
        method === "eth_getLogs",
        options,
        0,
      ),
    close() {
      agents.http.destroy();
      agents.https.destroy();
    },
  };
}
