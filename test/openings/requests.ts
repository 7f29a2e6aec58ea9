import { type IncomingHttpHeaders, type OutgoingHttpHeaders, request } from "node:http";

export interface Answer {
  status: number;
  headers: IncomingHttpHeaders;
  body: string;
}

/** Unlike fetch, it can send any Host. A POST if there is a body. */
export function ask(url: string, headers: OutgoingHttpHeaders = {}, json?: object): Promise<Answer> {
  const options = json
    ? { method: "POST", headers: { "content-type": "application/json", ...headers } }
    : { headers };
  return new Promise((resolve, reject) => {
    request(url, options, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode ?? 0, headers: response.headers, body });
    })
      .on("upgrade", (response, socket) => {
        socket.destroy();
        resolve({ status: 101, headers: response.headers, body: "" });
      })
      .on("error", reject)
      .end(json && JSON.stringify(json));
  });
}

export const upgrade = {
  connection: "upgrade",
  upgrade: "websocket",
  "sec-websocket-version": "13",
  "sec-websocket-key": Buffer.alloc(16).toString("base64"),
};
