import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { assembleSubgraph } from "./assemble.ts";

interface Listener {
  name: string;
  source: { address?: string };
  context?: { companions: { data: string } };
  mapping: {
    file: string;
    eventHandlers?: { event: string; topic0: string; handler: string }[];
    blockHandlers?: { handler: string }[];
  };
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

// With none, graph-node skips the log in silence. With two, it stops the subgraph.
test("each listener has one handler for each topic and number of topics", () => {
  for (const { name, mapping } of [...manifest.dataSources, ...manifest.templates]) {
    const counts = new Map<string, number[]>();
    for (const { event, topic0 } of mapping.eventHandlers ?? []) {
      const topics = (event.match(/indexed /g)?.length ?? 0) + (/^Log\d\(/.test(event) ? 0 : 1);
      counts.set(topic0, [...(counts.get(topic0) ?? []), topics].sort());
    }
    for (const [topic0, topics] of counts) expect(topics, `${name} ${topic0}`).toEqual([1, 2, 3, 4]);
  }
});

test("the logs that are taken from every contract are of no common event", () => {
  const events = manifest.dataSources
    .filter(({ source }) => !source.address)
    .flatMap(({ mapping }) => mapping.eventHandlers?.map(({ event }) => event.split("(")[0]) ?? []);
  expect(events).toContain("KeyAdded");
  const common = /^(Transfer|Approval|ApprovalForAll|OwnershipTransferred|Upgraded|Deposit|Paused)$/;
  expect(events.filter((event) => common.test(event))).toEqual([]);
});
