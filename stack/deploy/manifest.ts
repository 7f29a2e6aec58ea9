import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { CommandError } from "../errors.ts";
import { packageRoot } from "../package-root.ts";
import { type Config, firstBlockOf } from "./config.ts";

/** A path within build/, or a link to an upload. */
type FileReference = string | { "/": string };

const stated = { type: "Bool", data: true };

interface DataSource {
  name: string;
  network: string;
  source: { abi: string; address?: string; startBlock?: number };
  context?: { companions?: { data: string }; fromDeployment?: typeof stated; atDeployment?: typeof stated };
  mapping: { file: FileReference; abis: { name: string; file: FileReference }[] };
}

export interface Manifest {
  description?: string;
  schema: { file: FileReference };
  dataSources: DataSource[];
  templates?: DataSource[];
}

export const buildDir = join(packageRoot, "build");

let builtManifest: Manifest | undefined;

/** The root manifest as `graph build` left it, pointing at compiled mappings. */
export function readBuiltManifest(): Manifest {
  const path = join(buildDir, "subgraph.yaml");
  if (!existsSync(path)) throw new CommandError("failed", `${path} is missing. Run: npm run build`);
  // Parsing takes a tenth of a second, and a start needs it several times.
  builtManifest ??= parse(readFileSync(path, "utf8")) as Manifest;
  return structuredClone(builtManifest);
}

/** `TrexFactorySource` is the prototype of the kind `trex-factory`. */
function kindOf({ name, source }: DataSource): string | undefined {
  const stem = source.address === undefined ? undefined : /^(.+)Source$/.exec(name)?.[1];
  return stem?.replace(/(?<=.)[A-Z]/g, "-$&").toLowerCase();
}

export function sourceKinds(manifest: Manifest = readBuiltManifest()): string[] {
  return manifest.dataSources.flatMap((prototype) => kindOf(prototype) ?? []).sort();
}

/**
 * The manifest of one deployment: a copy of its kind's prototype for each source of the config, and once
 * each address-less companion that those name, from the earliest start block.
 */
export function instantiate(built: Manifest, { network, sources }: Config): Manifest {
  const unknown = sources.find(({ kind }) => !sourceKinds(built).includes(kind));
  if (unknown) throw new CommandError("usage", `The subgraph has no source of the kind ${unknown.kind}`);
  const prototypes = new Map(built.dataSources.map((prototype) => [kindOf(prototype), prototype]));
  const companions = new Set(
    sources.flatMap(({ kind }) => prototypes.get(kind)?.context?.companions?.data.split(" ") ?? []),
  );
  const firstBlock = firstBlockOf(sources);

  const dataSources = built.dataSources.flatMap((prototype): DataSource[] => {
    const kind = kindOf(prototype);
    if (!kind) {
      if (!companions.has(prototype.name)) return [];
      return [{ ...prototype, network, source: { ...prototype.source, startBlock: firstBlock } }];
    }
    return (
      sources
        .filter((source) => source.kind === kind)
        // The manifest's hash names the index, so reordering the config must not change it.
        .sort((a, b) => (a.address.toLowerCase() < b.address.toLowerCase() ? -1 : 1))
        .flatMap(({ address, startBlock, fromDeployment, deployedAt }, index) => {
          const copy = {
            ...prototype,
            name: `${prototype.name}${index + 1}`,
            network,
            source: { abi: prototype.source.abi, address, startBlock },
            context: fromDeployment ? { ...prototype.context, fromDeployment: stated } : prototype.context,
          };
          if (deployedAt === undefined) return copy;
          // A constructor need not log anything, so nothing else would have the mappings look at that block.
          const source = { ...copy.source, startBlock: deployedAt };
          return [copy, { ...copy, name: `${copy.name}Deployed`, source, context: { atDeployment: stated } }];
        })
    );
  });
  const templates = built.templates?.map((template) => ({ ...template, network }));
  return { ...built, dataSources, templates };
}

/** Replaces each path with the link that `upload` gives for it, and returns the YAML to deploy. */
export async function link(manifest: Manifest, upload: (path: string) => Promise<string>): Promise<string> {
  const linked: Manifest = JSON.parse(JSON.stringify(manifest));
  const mappings = [...linked.dataSources, ...(linked.templates ?? [])].map(({ mapping }) => mapping);
  const cids = new Map<string, string>();
  for (const holder of [linked.schema, ...mappings, ...mappings.flatMap(({ abis }) => abis)]) {
    if (typeof holder.file !== "string") continue;
    const cid = cids.get(holder.file) ?? (await upload(join(buildDir, holder.file)));
    cids.set(holder.file, cid);
    holder.file = { "/": `/ipfs/${cid}` };
  }
  return stringify(linked, { sortMapEntries: true, lineWidth: 0, defaultStringType: "QUOTE_DOUBLE" });
}
