import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Abi, zeroAddress } from "viem";
import { parse, stringify } from "yaml";
import { z } from "zod";
import { type Handled, signatureOf, withOtherLayouts } from "./layouts.ts";

const root = fileURLToPath(new URL("../..", import.meta.url));
const notice = "# Generated from subgraph/*/ by `npm run generate`. Edit the parts there.\n";

/** Any mapping can come across any contract, and a call through an undeclared ABI halts indexing. */
const commonAbis = ["Views", "Bytes32Views"];

const listenerSchema = z.strictObject({
  abi: z.string().default("Views"),
  /** Further ABIs that its handlers call through. */
  calls: z.array(z.string()).default([]),
  mapping: z.string().optional(),
  /** `Name`, in all its overloads, is handled by `handleName`. `Name: handler` or `Signature: handler` says otherwise. */
  events: z.array(z.union([z.string(), z.record(z.string(), z.string())])).default([]),
  /** Its handlers read no parameter, so it does not matter which are indexed. */
  anyLayout: z.boolean().default(false),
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

function declaredEvents(abi: Abi, listener: Listener): Handled[] {
  const events = abi.filter((item) => item.type === "event");
  const handlers = new Map(
    listener.events.flatMap((entry): [string, string][] =>
      typeof entry === "string" ? [[entry, `handle${entry}`]] : Object.entries(entry),
    ),
  );
  for (const key of handlers.keys()) {
    const known = events.some((event) => event.name === key || signatureOf(event) === key);
    if (!known) throw new Error(`${listener.abi}.json has no event ${key}`);
  }
  return events.flatMap((event) => {
    const handler = handlers.get(signatureOf(event)) ?? handlers.get(event.name);
    return handler ? { event, handler, receipt: listener.receipts.includes(event.name) || undefined } : [];
  });
}

/** By path, each ABI that is listened with. graph-node decodes only the events of that one, so it gets their other layouts. */
type SourceAbis = Map<string, Abi>;

function mappingOf(families: Family[], family: Family, listener: Listener, sourceAbis: SourceAbis): object {
  const written: Abi = JSON.parse(read(findAbi(families, listener.abi)));
  const handled = withOtherLayouts(declaredEvents(written, listener), listener.anyLayout);
  const eventHandlers = handled.map(({ event, topic0, handler, receipt }) => ({
    event: signatureOf(event),
    // An anonymous event needs it. For the others it spares graph-node a hash for each handler and log.
    topic0,
    handler,
    receipt,
  }));
  const sourcePath = `abis/${listener.abi}.json`;
  for (const { event } of handled) {
    const abi = sourceAbis.get(sourcePath) ?? written;
    const listed = abi.some((item) => item.type === "event" && signatureOf(item) === signatureOf(event));
    sourceAbis.set(sourcePath, listed ? abi : [...abi, event]);
  }
  const pathOf = (name: string): string =>
    name === listener.abi && handled.length > 0 ? sourcePath : findAbi(families, name);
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
    abis: [...abis].map((name) => ({ name, file: `./${pathOf(name)}` })),
    eventHandlers: eventHandlers.length > 0 ? eventHandlers : undefined,
    blockHandlers: blockHandlers.length > 0 ? blockHandlers : undefined,
  };
}

function prototypeName(kind: string): string {
  return `${kind.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase())}Source`;
}

/** The root schema.graphql, subgraph.yaml and abis/, from the parts in each family's folder. */
export function assembleSubgraph(): {
  schema: string;
  manifest: string;
  abis: [path: string, json: string][];
} {
  const families = readFamilies();
  const sourceAbis: SourceAbis = new Map();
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
        mapping: mappingOf(families, family, listener, sourceAbis),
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
    abis: [...sourceAbis].map(([path, abi]) => [
      path,
      `[\n${abi.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`,
    ]),
  };
}
