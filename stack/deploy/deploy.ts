import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { promisify, stripVTControlCharacters } from "node:util";
import { CommandError, redactUrls, rootCause } from "../errors.ts";
import { jsonRpc } from "../http.ts";
import type { Config } from "./config.ts";
import { instantiate, link, type Manifest, readBuiltManifest } from "./manifest.ts";

export interface DeployTarget {
  adminUrl: string;
  ipfsUrl: string;
  name: string;
}

async function addToIpfs(ipfsUrl: string, content: Buffer<ArrayBuffer> | string): Promise<string> {
  const body = new FormData();
  body.append("file", new Blob([content]));
  const url = `${ipfsUrl.replace(/(\/api\/v0)?\/*$/, "")}/api/v0/add?pin=true&cid-version=0`;
  try {
    const response = await fetch(url, { method: "POST", body, signal: AbortSignal.timeout(120_000) });
    if (!response.ok) throw new Error(`HTTP status ${response.status}`);
    return ((await response.json()) as { Hash: string }).Hash;
  } catch (error) {
    throw new CommandError(
      "unavailable",
      redactUrls(`Cannot upload to IPFS at ${ipfsUrl}: ${rootCause(error)}`),
    );
  }
}

/**
 * Uploads the subgraph for `config` and returns its deployment hash. The mappings come compiled, so
 * this needs no compiler and writes no file.
 */
export async function uploadSubgraph(
  ipfsUrl: string,
  config: Config,
  built: Manifest = readBuiltManifest(),
): Promise<string> {
  const yaml = await link(instantiate(built, config), async (path) =>
    addToIpfs(ipfsUrl, await readFile(path)),
  );
  return addToIpfs(ipfsUrl, yaml);
}

export async function callAdmin(
  adminUrl: string,
  method: "subgraph_create" | "subgraph_deploy" | "subgraph_remove",
  params: { name: string; ipfs_hash?: string },
): Promise<void> {
  try {
    await jsonRpc(adminUrl, method, params);
  } catch (error) {
    const message = `graph-node at ${adminUrl} did not carry out ${method} for ${params.name}: ${rootCause(error)}`;
    throw new CommandError("unavailable", redactUrls(message));
  }
}

/** Makes an uploaded subgraph the newest version of its name, with `graph deploy`. */
export async function deploySubgraph(
  target: DeployTarget,
  hash: string,
  signal?: AbortSignal,
): Promise<void> {
  // All that `graph create` does, without the seconds that it takes to load. An existing name stays as it is.
  await callAdmin(target.adminUrl, "subgraph_create", { name: target.name });
  const graph = createRequire(import.meta.url).resolve("@graphprotocol/graph-cli/bin/run.js");
  const args = [
    ...[graph, "deploy", target.name, "--ipfs-hash", hash, "--version-label", hash.slice(-8)],
    ...["--node", target.adminUrl, "--ipfs", target.ipfsUrl],
  ];
  // Left alone, graph-cli asks the npm registry for updates and keeps the answer in the home folder.
  const env = { ...process.env, GRAPH_SKIP_NEW_VERSION_CHECK: "true" };
  try {
    await promisify(execFile)(process.execPath, args, { env, signal, timeout: 300_000 });
  } catch (error) {
    signal?.throwIfAborted();
    const { stdout = "", stderr = "" } = error as { stdout?: string; stderr?: string };
    const output = stripVTControlCharacters(stdout + stderr).trim();
    throw new CommandError("failed", redactUrls(`graph deploy failed:\n${output}`));
  }
}
