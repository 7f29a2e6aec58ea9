import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Abi, type AbiEvent, zeroAddress } from "viem";
import { parse, stringify } from "yaml";
import { z } from "zod";

const root = fileURLToPath(new URL("../..", import.meta.url));
const notice = "# Generated from subgraph/*/ by `npm run generate`. Edit the parts there.\n";

/** Any mapping can come across any contract, and a call through an undeclared ABI halts indexing. */
const commonAbis = ["Views", "Bytes32Views"];

const listenerSchema = z.strictObject({
  abi: z.string().default("Views"),
  /** Further ABIs that its handlers call through. */
  calls: z.array(z.string()).default([]),
  mapping: z.string().optional(),
  /** `Name` is handled by `handleName`; `Name: handler` says otherwise. */
  events: z.array(z.union([z.string(), z.record(z.string(), z.string())])).default([]),
  receipts: z.array(z.string()).default([]),
  /** A handler that runs in the data source's first block. */
  once: z.string().optional(),
  /** A handler that runs every so many blocks, for a contract that changes without a log. */
  poll: z.strictObject({ handler: z.string(), every: z.int().positive() }).optional(),
  companions: z.array(z.string()).default([]),
});
const listenersSchema = z.record(z.string(), listenerSchema).default({});
const partSchema = z.strictObject({
  mapping: z.string(),
  sources: listenersSchema,
  companions: listenersSchema,
  templates: listenersSchema,
});

type Listener = z.infer<typeof listenerSchema>;
type Family = z.infer<typeof partSchema> & { dir: string; schema: string };

function read(path: string): string {
  return readFileSync(join(root, path), "utf8");
}

function readFamilies(): Family[] {
  return readdirSync(join(root, "subgraph"))
    .sort()
    .map((name) => `subgraph/${name}`)
    .filter((dir) => existsSync(join(root, dir, "manifest.yaml")))
    .map((dir) => {
      const part = partSchema.safeParse(parse(read(`${dir}/manifest.yaml`)));
      if (!part.success) throw new Error(`${dir}/manifest.yaml: ${z.prettifyError(part.error)}`);
      return { ...part.data, dir, schema: read(`${dir}/schema.graphql`) };
    });
}

/** The path of the ABI of that name, which any family may hold. */
function findAbi(families: Family[], name: string): string {
  const paths = families
    .map((family) => `${family.dir}/abis/${name}.json`)
    .filter((path) => existsSync(join(root, path)));
  if (paths.length !== 1) throw new Error(`Expected one subgraph/*/abis/${name}.json, found ${paths.length}`);
  return paths[0] as string;
}

function eventSignature(abiPath: string, name: string): string {
  const abi: Abi = JSON.parse(read(abiPath));
  const event = abi.find((item): item is AbiEvent => item.type === "event" && item.name === name);
  if (!event) throw new Error(`${basename(abiPath)} has no event ${name}`);
  const typeOf = (input: AbiEvent["inputs"][number]): string =>
    "components" in input ? input.type.replace("tuple", `(${input.components.map(typeOf)})`) : input.type;
  return `${name}(${event.inputs.map((input) => (input.indexed ? "indexed " : "") + typeOf(input))})`;
}

function mappingOf(families: Family[], family: Family, listener: Listener): object {
  const eventHandlers = listener.events
    .flatMap((entry): [string, string][] =>
      typeof entry === "string" ? [[entry, `handle${entry}`]] : Object.entries(entry),
    )
    .map(([name, handler]) => ({
      event: eventSignature(findAbi(families, listener.abi), name),
      handler,
      receipt: listener.receipts.includes(name) || undefined,
    }));
  const { once, poll } = listener;
  const blockHandlers = [
    ...(once ? [{ handler: once, filter: { kind: "once" } }] : []),
    ...(poll ? [{ handler: poll.handler, filter: { kind: "polling", every: poll.every } }] : []),
  ];
  const abis = new Set([listener.abi, ...listener.calls, ...commonAbis]);
  return {
    kind: "ethereum/events",
    apiVersion: "0.0.9",
    language: "wasm/assemblyscript",
    file: `./${listener.mapping ?? family.mapping}`,
    entities: [...family.schema.matchAll(/^type (\w+) @entity/gm)].map((match) => match[1]),
    abis: [...abis].map((name) => ({ name, file: `./${findAbi(families, name)}` })),
    eventHandlers: eventHandlers.length > 0 ? eventHandlers : undefined,
    blockHandlers: blockHandlers.length > 0 ? blockHandlers : undefined,
  };
}

function prototypeName(kind: string): string {
  return `${kind.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase())}Source`;
}

/** The root schema.graphql and subgraph.yaml, from the parts in each family's folder. */
export function assembleSubgraph(): { schema: string; manifest: string } {
  const families = readFamilies();
  const section = (key: "sources" | "companions" | "templates", source: object): object[] =>
    families.flatMap((family) =>
      Object.entries(family[key]).map(([name, listener]) => ({
        kind: "ethereum",
        name: key === "sources" ? prototypeName(name) : name,
        network: "demo",
        source: { abi: listener.abi, ...source },
        context:
          listener.companions.length > 0
            ? { companions: { type: "String", data: listener.companions.join(" ") } }
            : undefined,
        mapping: mappingOf(families, family, listener),
      })),
    );
  const manifest = {
    specVersion: "1.2.0",
    description: "ERC-3643 tokens, identities, claims, offers and formulas",
    schema: { file: "./schema.graphql" },
    indexerHints: { prune: "never" },
    dataSources: [
      ...section("sources", { address: zeroAddress, startBlock: 0 }),
      ...section("companions", { startBlock: 0 }),
    ],
    templates: section("templates", {}),
  };
  return {
    schema: [notice, ...families.map((family) => family.schema)].join("\n"),
    manifest: notice + stringify(manifest, { lineWidth: 0, aliasDuplicateObjects: false }),
  };
}
