// The rules of docs/architecture.md that Biome cannot hold, since they are about SQL and folders.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { features } from "../../gateway/server/features.ts";
import { packageRoot } from "../../stack/package-root.ts";

const sources = ["gateway", "relay", "stack"].flatMap((top) =>
  readdirSync(join(packageRoot, top), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts") && !/\.test\.ts$|test-support|generated|migrations/.test(file))
    .map((file) => ({ path: join(top, file), text: readFileSync(join(packageRoot, top, file), "utf8") })),
);

const foldersNaming = (pattern) => [
  ...new Set(sources.filter(({ text }) => pattern.test(text)).map(({ path }) => dirname(path))),
];

const featureFolders = [
  ...new Set(sources.flatMap(({ path }) => /^gateway\/features\/[^/]+\/[^/]+/.exec(path) ?? [])),
];

test("one module alone reads and writes the KYC tables", () => {
  const statement = /(\b(from|join|into|update|using)\s+|(From|Join|Into|Table)\(")"?kyc"?\./i;
  expect(foldersNaming(statement)).toEqual(["gateway/features/register/kyc/tables"]);
});

test("one layer alone knows graph-node's own tables", () => {
  const names = /\bsubgraphs\.\w|\b(deployment_schemas|ethereum_networks|sgd\d*)\b/;
  expect(foldersNaming(names)).toEqual(["gateway/graph-node"]);
});

test("every folder of features/ is a feature that the server lists", async () => {
  const exported = await Promise.all(
    featureFolders.map(async (folder) => (await import(join(packageRoot, folder, "index.ts"))).feature),
  );
  expect(featureFolders.filter((_, index) => !features.includes(exported[index]))).toEqual([]);
  expect(features).toHaveLength(featureFolders.length);
});

test("a module of the gateway is imported through its index", () => {
  const moduleOf = (path) =>
    /^gateway\/(features\/[^/]+\/[^/]+|(api|core)\/[^/.]+(?=\/)|auth|graph-node)/.exec(path)?.[0];
  const imports = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from|import) "(\.[^"]+)"/g)].map(([, to]) => [path, join(dirname(path), to)]),
  );
  const crossing = imports.filter(([from, to]) => moduleOf(to) && moduleOf(to) !== moduleOf(from));
  expect(crossing.length).toBeGreaterThan(100);
  expect(crossing.filter(([, to]) => to !== `${moduleOf(to)}/index.ts`)).toEqual([]);
});

test("each test is in the folder of its subject", () => {
  const entries = readdirSync(join(packageRoot, "test"), { withFileTypes: true });
  expect(entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name)).toEqual([]);
});
