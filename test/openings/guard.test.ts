import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { headerCheck, startGuard } from "../../stack/services/guard.ts";
import { startGuarded } from "../../stack/services/guarded-process.ts";
import { scratchDir } from "../support/shared.ts";
import { ask } from "./requests.ts";

/** A guard before a server that echoes each body, and has room for one waiting connection. */
async function guardedEcho() {
  const path = join(scratchDir(), "echo");
  const served: (string | undefined)[] = [];
  const server = createServer((request, response) => {
    served.push(request.url);
    request.pipe(response);
  });
  await once(server.listen({ path, backlog: 1 }), "listening");
  const guard = await startGuard({ target: { path } });
  onTestFinished(() => guard.stop().then(() => void server.close()));
  return { served, port: guard.port, url: `http://127.0.0.1:${guard.port}` };
}

test("a header is judged the same wherever its bytes are split, and before its request ends", () => {
  const header = fc.tuple(
    fc.constantFrom("Host", "host", "ORIGIN", "X-Forwarded-Host"),
    fc.constantFrom("own", "own.example", "ow", "", "own".repeat(500)),
  );
  const property = fc.property(fc.array(header), fc.array(fc.nat(400)), (headers, cuts) => {
    const lines = headers.map(([name, value]) => `${name}: ${value}\r\n`);
    const bytes = Buffer.from(`GET / HTTP/1.1\r\n${lines.join("")}`);
    const check = headerCheck({ host: (value) => value === "own", origin: (value) => value === "own" });
    const starts = [0, ...cuts.sort((a, b) => a - b)];
    const refused = starts
      .map((start, index) => check(bytes.subarray(start, starts[index + 1])))
      .find(Boolean);
    const [foreign] = headers.find(([name, value]) => !name.startsWith("X-") && value !== "own") ?? [];
    expect(refused).toBe(foreign?.toLowerCase());
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test("a refused request never reaches the service, and its sender learns why however much it sends", async () => {
  const { url, served } = await guardedEcho();
  const large = { text: "\nhost: in a body".repeat(300_000) };
  expect((await ask(`${url}/own`, {}, large)).body === JSON.stringify(large)).toBe(true);
  const { status, body } = await ask(`${url}/foreign`, { origin: "https://pages.example" }, large);
  expect([status, JSON.parse(body).error.message]).toEqual([403, expect.stringContaining("Origin")]);
  expect(served).toEqual(["/own"]);
});

test("a burst of clients waits for room in the service's backlog", async () => {
  const { port } = await guardedEcho();
  const answers = Array.from({ length: 30 }, async () => {
    const socket = connect(port, "127.0.0.1").end("GET / HTTP/1.0\r\n\r\n");
    return String(Buffer.concat(await socket.toArray())).split("\r\n")[0];
  });
  expect(new Set(await Promise.all(answers))).toEqual(new Set(["HTTP/1.1 200 OK"]));
});

test("a program that the preload library does not reach is still served, and its own port is reported", async () => {
  const script = 'require("http").createServer((_, r) => r.end("here")).listen(process.argv[1], "127.0.0.1")';
  const service = await startGuarded({
    name: "server",
    command: "/usr/bin/env",
    args: ({ http }) => ["-u", "LD_PRELOAD", process.execPath, "-e", script, `${http}`],
    host: "127.0.0.1",
    guards: { http: {} },
    logFile: join(scratchDir(), "server.log"),
    answers: ({ http }) => ask(`http://127.0.0.1:${http}`),
  });
  onTestFinished(service.stop);
  expect(service.exposedPorts).toHaveLength(1);
  for (const port of [service.ports.http, ...service.exposedPorts])
    expect((await ask(`http://127.0.0.1:${port}`)).body).toBe("here");

  process.kill(service.pid);
  expect((await service.died).message).toContain("server was killed by SIGTERM");
  await expect(ask(`http://127.0.0.1:${service.ports.http}`)).rejects.toMatchObject({
    code: expect.stringMatching(/^ECONNRE/),
  });
});
