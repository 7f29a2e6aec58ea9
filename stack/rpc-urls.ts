import { Option } from "commander";
import { isProviderUrl } from "../relay/index.ts";
import { CommandError } from "./errors.ts";

const maxUrls = 16;

export const rpcOption = (description: string): Option =>
  new Option("--rpc <url>", description).argParser((url, urls: string[] = []) => [...urls, url]);

/**
 * The URLs of `--rpc`, or else of CADASTRE_RPC_URL, since an argument is visible to every user of the machine.
 * Checked here rather than by commander, which would quote a URL and the key in it.
 */
export function rpcUrlsOf(flag: string[] | undefined): string[] {
  const urls = [...new Set(flag ?? process.env.CADASTRE_RPC_URL?.split(/\s+/).filter(Boolean))];
  const name = flag ? "--rpc" : "CADASTRE_RPC_URL";
  if (urls.length === 0)
    throw new CommandError("usage", "Name the chain with --rpc URL or CADASTRE_RPC_URL.");
  if (urls.length > maxUrls)
    throw new CommandError("usage", `${name} may name at most ${maxUrls} providers.`);
  if (!urls.every(isProviderUrl)) {
    throw new CommandError("usage", `${name} must be an http(s) or ws(s) URL, such as http://127.0.0.1:8545`);
  }
  return urls;
}
