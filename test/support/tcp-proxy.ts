import { once } from "node:events";
import { connect, createServer, type Socket } from "node:net";
import { claimPort } from "../../stack/services/index.ts";

/** Stands in front of a local server, so that it can go away and come back without losing its state. */
export async function startTcpProxy(targetPort: number) {
  const sockets = new Set<Socket>();
  let open = true;
  const server = createServer((client) => {
    if (!open) return void client.destroy();
    const upstream = connect(targetPort, "127.0.0.1");
    for (const [from, to] of [
      [client, upstream],
      [upstream, client],
    ] as const) {
      sockets.add(from);
      from.on("error", () => {}).on("close", () => sockets.delete(from) && to.destroy());
      from.pipe(to);
    }
  });
  const { port, release } = await claimPort();
  await once(server.listen(port, "127.0.0.1"), "listening").finally(release);

  function cut(): void {
    open = false;
    for (const socket of sockets) socket.destroy();
  }
  return {
    url: `http://127.0.0.1:${port}`,
    cut,
    mend() {
      open = true;
    },
    stop() {
      cut();
      server.close();
    },
  };
}
