import { chmodSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchDir } from "../../test/support/shared.ts";
import { redactUrls } from "../errors.ts";
import { jsonRpc } from "../http.ts";
import {
  claimPort,
  requireAddress,
  retryLostPort,
  startAnvil,
  startIpfs,
  startPostgres,
  startProcess,
  withClient,
} from "./index.ts";

test("stacks that want the same port at the same moment each get their own", async () => {
  const free = await claimPort();
  await free.release();
  const chains = await Promise.all([1, 2, 3].map(() => startAnvil({ dir: scratchDir(), port: free.port })));
  onTestFinished(async () => void (await Promise.all(chains.map((chain) => chain.stop()))));
  expect(new Set(chains.map(({ port }) => port)).size).toBe(3);
  for (const { url } of chains) expect(await jsonRpc(url, "eth_blockNumber")).toBe("0x0");
});

test("a port lost between the claim and the bind is replaced", async () => {
  const rival = createServer();
  onTestFinished(() => void rival.close());
  const tried: number[] = [];
  await retryLostPort(async () => {
    const claim = await claimPort();
    if (tried.push(claim.port) === 1)
      await new Promise<void>((resolve) => rival.listen(claim.port, "127.0.0.1", resolve));
    const script = `require("net").createServer().listen(${claim.port}, "127.0.0.1", () => console.log("bound"))`;
    const logFile = join(scratchDir(), "server.log");
    const child = startProcess({
      name: "server",
      command: process.execPath,
      args: ["-e", script],
      logFile,
      ports: [claim],
    });
    await child.ready(() => /^bound$/m.test(child.log()));
    await child.stop();
  });
  expect(tried).toHaveLength(2);
});

test("a port that the user chose is refused when taken, not swapped", async () => {
  const ipfs = await startIpfs({ dir: scratchDir() });
  onTestFinished(ipfs.stop);
  await expect(requireAddress("127.0.0.1", ipfs.port)).rejects.toMatchObject({
    exitCode: 3,
    message: expect.stringContaining("is in use"),
  });
});

test("a child that dies is reported with the end of its log, less the keys in URLs", async () => {
  const script = 'seq 1 100; echo "no answer from https://user:pw@rpc.example/v2/KEY?k=KEY"; exit 7';
  const logFile = join(scratchDir(), "child.log");
  const { message } = await startProcess({ name: "child", command: "sh", args: ["-c", script], logFile })
    .died;
  expect(message).toContain(`child exited with code 7. The end of ${logFile}:\n  | 82\n`);
  expect(message).toMatch(/no answer from https:\/\/rpc.example\/...$/);
  expect(redactUrls("postgresql://role:p@ss@db:5432/cadastre")).toBe("postgresql://db:5432/...");
});

test("PostgreSQL runs under a folder that only its owner can enter, and demands its password", async () => {
  const closed = scratchDir();
  chmodSync(closed, 0o700);
  const postgres = await startPostgres({ dir: join(closed, "data"), durable: false });
  onTestFinished(postgres.stop);
  const url = await postgres.createDatabase("records");
  expect(await withClient(url, async (client) => (await client.query("select 1 as one")).rows)).toEqual([
    { one: 1 },
  ]);
  await expect(withClient(url.replace(postgres.password, "wrong"), async () => {})).rejects.toThrow(
    "password authentication failed",
  );
  expect(statSync(closed).mode & 0o777).toBe(0o700);
});

test("the IPFS endpoint gives real CIDs, and serves nothing but uploads", async () => {
  const ipfs = await startIpfs({ dir: scratchDir() });
  onTestFinished(ipfs.stop);
  const post = (path: string, init: RequestInit = {}) =>
    fetch(`${ipfs.url}/api/v0/${path}`, { method: "POST", ...init });
  const body = new FormData();
  body.append("file", new Blob(["hello world\n"]));
  const cid = "QmT78zSuBmuS4z925WZfrqQ1qHaJ56DQaTfyMUF7F8ff5o";

  expect(await (await post("add", { body })).json()).toMatchObject({ Hash: cid });
  expect(readFileSync(join(ipfs.storeDir, cid), "utf8")).toBe("hello world\n");
  expect(await (await post(`cat?arg=${cid}`)).text()).toBe("hello world\n");
  expect(await (await post("cat?arg=../secrets.json")).json()).toMatchObject({
    Message: "the argument is not a version 0 CID",
  });
  expect((await post("add", { body: "not a form" })).status).toBe(400);
  expect((await post("add", { body, headers: { origin: "https://example.com" } })).status).toBe(403);
});
