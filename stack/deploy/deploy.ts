import { readFile } from "node:fs/promises";
import { CommandError, redactUrls, rootCause } from "../errors.ts";
import { jsonRpc } from "../http.ts";
import type { Config } from "./config.ts";
import { instantiate, link, type Manifest, readBuiltManifest } from "./manifest.ts";

export interface DeployTarget {
  adminUrl: string;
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

/** Makes an uploaded subgraph the newest version of its name: what graph-cli does, without the seconds that it takes to load. */
export async function deploySubgraph({ adminUrl, name }: DeployTarget, hash: string): Promise<void> {
  // An existing name stays as it is.
  await callAdmin(adminUrl, "subgraph_create", { name });
  await callAdmin(adminUrl, "subgraph_deploy", { name, ipfs_hash: hash });
}
