import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { packageRoot } from "../package-root.ts";
import type { Source } from "./config.ts";
import { instantiate, link, type Manifest, sourceKinds } from "./manifest.ts";

const root: Manifest = parse(readFileSync(join(packageRoot, "subgraph.yaml"), "utf8"));
const source = (kind: string, digit: number, startBlock: number): Source => ({
  kind,
  address: `0x${`${digit}`.repeat(40)}`,
  startBlock,
});
const sources = [source("erc20", 2, 30), source("trex-factory", 3, 20), source("erc20", 1, 10)];

test("finds the kinds in the root manifest", () => {
  expect(sourceKinds(root)).toEqual(
    expect.arrayContaining(["billboard-factory", "erc20", "token", "trex-factory"]),
  );
});

test("copies a prototype for each source, and adds their companions from the earliest block", () => {
  const { dataSources, templates = [] } = instantiate(root, { network: "sepolia", sources });
  const addressed = dataSources.filter((entry) => entry.source.address);
  expect(
    Object.fromEntries(addressed.map(({ name, source }) => [name, [source.address, source.startBlock]])),
  ).toEqual({
    Erc20Source1: [sources[2]?.address, 10],
    Erc20Source2: [sources[0]?.address, 30],
    TrexFactorySource1: [sources[1]?.address, 20],
  });
  expect(dataSources.filter(({ name }) => name === "IdentityLogs")).toMatchObject([
    { source: { startBlock: 10 } },
  ]);
  expect(templates).toHaveLength(root.templates?.length ?? -1);
  expect(new Set([...dataSources, ...templates].map(({ network }) => network))).toEqual(new Set(["sepolia"]));
});

test("leaves out the companions that no source names", () => {
  const { dataSources } = instantiate(root, { network: "sepolia", sources: [source("erc20", 1, 0)] });
  expect(dataSources.map(({ name }) => name)).toEqual(["Erc20Source1"]);
});

test("uploads each file once, and gives one manifest whatever the order of the sources", async () => {
  const uploads: string[] = [];
  const render = (list: Source[]) =>
    link(
      instantiate(root, { network: "sepolia", sources: list }),
      async (path) => `cid${uploads.push(path)}`,
    );
  const yaml = await render(sources);
  uploads.length = 0;
  expect(await render(sources.toReversed())).toBe(yaml);
  expect(new Set(uploads).size).toBe(uploads.length);
  expect(parse(yaml).schema.file).toEqual({ "/": "/ipfs/cid1" });
});
