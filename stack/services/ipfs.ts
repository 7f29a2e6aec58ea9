import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { readFile, rename, writeFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { join, resolve } from "node:path";
import { Busboy, type BusboyHeaders } from "@fastify/busboy";
import { BlackHoleBlockstore } from "blockstore-core/black-hole";
import { importBytes } from "ipfs-unixfs-importer";
import { rootCause } from "../errors.ts";
import { refusals } from "./guard.ts";
import { isLoopbackHost } from "./hosts.ts";
import { claimPort, retryLostPort } from "./ports.ts";

export interface Ipfs {
  url: string;
  port: number;
  /** Holds each upload as a file named by its CID. */
  storeDir: string;
  stop(): Promise<void>;
}

/** graph-node's own limit on one file of a subgraph. */
const maxFileBytes = 25 * 2 ** 20;
const maxFiles = 100;
/** graph-node tells what kind of server it has by asking for this CID, the empty file inlined. */
const emptyCid = "bafkqaaa";

function readUploads(request: IncomingMessage): Promise<{ name: string; content: Buffer }[]> {
  return new Promise((resolve, reject) => {
    const uploads: { name: string; content: Buffer }[] = [];
    const limits = { fileSize: maxFileBytes, files: maxFiles };
    const form = new Busboy({ headers: request.headers as BusboyHeaders, limits });
    form.on("file", (_field, file, name, _encoding, type) => {
      const chunks: Buffer[] = [];
      file.on("data", (chunk: Buffer) => chunks.push(chunk));
      file.on("error", reject);
      file.on("limit", () => reject(new Error(`a file may have ${maxFileBytes} bytes at most`)));
      file.on("end", () => {
        if (type !== "application/x-directory") uploads.push({ name, content: Buffer.concat(chunks) });
      });
    });
    form.on("filesLimit", () => reject(new Error(`an upload may have ${maxFiles} files at most`)));
    form.on("error", reject).on("finish", () => resolve(uploads));
    request.pipe(form);
  });
}

let writes = 0;

/** Stores a file under the CID that `ipfs add` gives it. */
async function store(storeDir: string, content: Buffer): Promise<string> {
  const { cid } = await importBytes(content, new BlackHoleBlockstore(), { cidVersion: 0, rawLeaves: false });
  const partial = join(storeDir, `upload-${writes++}`);
  await writeFile(partial, content);
  await rename(partial, join(storeDir, `${cid}`));
  return `${cid}`;
}

async function load(storeDir: string, reference: string | null): Promise<Buffer> {
  const cid = (reference ?? "").replace(/^\/ipfs\//, "");
  if (cid === emptyCid) return Buffer.alloc(0);
  if (!/^Qm[1-9A-HJ-NP-Za-km-z]{44}$/.test(cid)) throw new Error("the argument is not a version 0 CID");
  return readFile(join(storeDir, cid)).catch(() => Promise.reject(new Error(`${cid} was never uploaded`)));
}

type Command = (
  storeDir: string,
  request: IncomingMessage,
  argument: string | null,
) => Promise<Buffer | string>;

const commands: Record<string, Command> = {
  async "/api/v0/add"(storeDir, request) {
    let lines = "";
    for (const { name, content } of await readUploads(request)) {
      const entry = { Name: name, Hash: await store(storeDir, content), Size: `${content.length}` };
      lines += `${JSON.stringify(entry)}\n`;
    }
    return lines;
  },
  "/api/v0/cat": (storeDir, _, reference) => load(storeDir, reference),
  async "/api/v0/pin/add"(storeDir, _, reference) {
    await load(storeDir, reference);
    return JSON.stringify({ Pins: [reference] });
  },
  "/api/v0/version": async () => JSON.stringify({ Version: "cadastre" }),
};

function refuse(response: ServerResponse, status: number, message: string): void {
  response.writeHead(status, { "content-type": "application/json", connection: "close" });
  response.end(JSON.stringify({ Message: message, Code: 0, Type: "error" }));
}

async function answer(storeDir: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { host, origin } = request.headers;
  if (host && !isLoopbackHost(host)) return refuse(response, 403, refusals.host);
  // Only browsers send an Origin, and no web page has any business here.
  if (origin) return refuse(response, 403, refusals.origin);
  const { pathname, searchParams } = new URL(request.url ?? "/", "http://localhost");
  const command = commands[pathname];
  if (!command) return void response.writeHead(404).end();
  if (request.method !== "POST") return void response.writeHead(405, { allow: "POST" }).end();
  response.end(await command(storeDir, request, searchParams.get("arg")));
}

/**
 * The part of IPFS's HTTP API that `graph deploy` uses. It joins no network: the embedded graph-node
 * reads the uploads straight from the folder.
 */
export function startIpfs(options: { dir: string; port?: number }): Promise<Ipfs> {
  const storeDir = resolve(options.dir, "ipfs");
  mkdirSync(storeDir, { recursive: true });
  return retryLostPort(async () => {
    // With Node's five seconds, a busy machine could close a connection that the next upload is already on.
    const server = createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
      answer(storeDir, request, response).catch((error) => refuse(response, 400, rootCause(error)));
    });
    const { port, release } = await claimPort(options.port);
    await once(server.listen(port, "127.0.0.1"), "listening").finally(release);
    async function stop(): Promise<void> {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    }
    return { url: `http://127.0.0.1:${port}`, port, storeDir, stop };
  });
}
