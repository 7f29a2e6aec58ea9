import { once } from "node:events";
import { mkdirSync } from "node:fs";
import { readFile, rename, writeFile } from "node:fs/promises";
import { createServer, type IncomingMessage } from "node:http";
import { join, resolve } from "node:path";
import { Busboy, type BusboyHeaders } from "@fastify/busboy";
import { BlackHoleBlockstore } from "blockstore-core/black-hole";
import { importBytes } from "ipfs-unixfs-importer";
import { rootCause } from "../errors.ts";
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

async function answer(storeDir: string, request: IncomingMessage): Promise<Buffer | string | null> {
  const { pathname, searchParams } = new URL(request.url ?? "/", "http://localhost");
  switch (`${request.method} ${pathname}`) {
    case "POST /api/v0/add": {
      let lines = "";
      for (const { name, content } of await readUploads(request)) {
        const entry = { Name: name, Hash: await store(storeDir, content), Size: `${content.length}` };
        lines += `${JSON.stringify(entry)}\n`;
      }
      return lines;
    }
    case "POST /api/v0/cat":
      return load(storeDir, searchParams.get("arg"));
    case "POST /api/v0/pin/add":
      await load(storeDir, searchParams.get("arg"));
      return JSON.stringify({ Pins: [searchParams.get("arg")] });
    case "POST /api/v0/version":
      return JSON.stringify({ Version: "cadastre" });
    default:
      return null;
  }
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
    const server = createServer({ keepAliveTimeout: 65_000 }, async (request, response) => {
      try {
        // Only browsers send an Origin, and no web page has any business here.
        const body = request.headers.origin ? null : await answer(storeDir, request);
        response.writeHead(body === null ? 404 : 200).end(body);
      } catch (error) {
        response.writeHead(400, { "content-type": "application/json", connection: "close" });
        response.end(JSON.stringify({ Message: rootCause(error), Code: 0, Type: "error" }));
      }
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
