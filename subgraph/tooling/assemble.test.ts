import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { assembleSubgraph } from "./assemble.ts";

interface Listener {
  name: string;
  source: { address?: string };
  context?: { companions: { data: string } };
  mapping: { file: string; eventHandlers?: { handler: string }[]; blockHandlers?: { handler: string }[] };
}

const manifest: Record<"dataSources" | "templates", Listener[]> = parse(assembleSubgraph().manifest);

// graph-cli does not check this, and graph-node finds out only when the log arrives.
test("every handler is exported by its compiled mapping", () => {
  const built: typeof manifest = parse(readFileSync("build/subgraph.yaml", "utf8"));
  const missing = [...built.dataSources, ...built.templates].flatMap(({ name, mapping }) => {
    const module = new WebAssembly.Module(readFileSync(join("build", mapping.file)));
    const exported = WebAssembly.Module.exports(module).map((entry) => entry.name);
    return [...(mapping.eventHandlers ?? []), ...(mapping.blockHandlers ?? [])]
      .filter(({ handler }) => !exported.includes(handler))
      .map(({ handler }) => `${name}.${handler}`);
  });
  expect(missing).toEqual([]);
});

test("sources name exactly the companions that exist", () => {
  const named = manifest.dataSources.flatMap(({ context }) => context?.companions.data.split(" ") ?? []);
  const companions = manifest.dataSources.filter(({ source }) => !source.address).map(({ name }) => name);
  expect(new Set(named)).toEqual(new Set(companions));
});
