import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";

/** Stands in for the relay: `/status` gives what `answer` returns, and `/direct` has given up. */
export async function mockRelay({ onTestFinished }, answer: () => unknown) {
  const server = createServer((request, response) => {
    relay.paths.push(request.url);
    if (request.url === "/status") response.end(JSON.stringify(answer()));
    else response.writeHead(503, { "content-type": "text/plain" }).end("No provider answers.");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const relay = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    paths: [],
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
  onTestFinished(relay.stop);
  return relay;
}
