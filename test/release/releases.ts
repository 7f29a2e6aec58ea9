import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { startAnvil } from "../../stack/services/index.ts";
import type { Json } from "../support/index.ts";
import { deploySmallMarket } from "../support/small-market.ts";
import type { Surface } from "./surface.ts";

export const fixturesFolder = fileURLToPath(new URL("fixtures/", import.meta.url));

/** The contents of interface.json. */
export interface Interface extends Surface {
  migrations: [file: string, digest: string][];
  routes: { requests: string[]; offers: string[] };
  /** The keys of ready.json. */
  ready: string[];
}

/** The contents of stored.json: what the release's user holds, and what the release told them. */
export interface Stored {
  token: string;
  /** API keys, by name. */
  keys: Record<string, string>;
  reads: { key: string; query: string; data: Json; errors?: string[] }[];
  /** In base64, by document id. */
  files: Record<string, string>;
  webhook: { key: string; secret: string; waiting: string[] };
  rowCounts: Record<string, number>;
  cluster: { version: string; user: string; database: string };
}

export function readReleases() {
  return readdirSync(fixturesFolder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name: version }) => {
      const path = (name: string) => join(fixturesFolder, version, name);
      const text = (name: string) => readFileSync(path(name), "utf8");
      const [promised, stored]: [Interface, Stored] = [
        JSON.parse(text("interface.json")),
        JSON.parse(text("stored.json")),
      ];
      return { version, path, text, promised, stored };
    });
}

/** The chain that the fixtures are about. It begins before any of their record dates. */
export async function startFixtureChain(dir: string) {
  const anvil = await startAnvil({ dir, genesisTime: 1_750_000_000 });
  try {
    return { anvil, ...(await deploySmallMarket(anvil.url, dir)) };
  } catch (error) {
    await anvil.stop();
    throw error;
  }
}

export type FixtureChain = Awaited<ReturnType<typeof startFixtureChain>>;
