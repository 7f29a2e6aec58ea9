// Writes the committed files that are derived from other source. With --check, fails if one is stale.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { lexicographicSortSchema, printSchema } from "graphql";
import { assembleSubgraph } from "../subgraph/tooling/assemble.ts";
import { apiReference } from "./api-reference.ts";
import { rowTypesOf } from "./row-types.ts";

const checking = process.argv.includes("--check");

function emit(path: string, content: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === content) return;
  if (checking) {
    console.error(`${path} is stale. Run \`npm run generate\` and commit the result.`);
    process.exitCode = 1;
  } else {
    writeFileSync(path, content);
  }
}

const subgraph = assembleSubgraph();
emit("schema.graphql", subgraph.schema);
emit("subgraph.yaml", subgraph.manifest);
for (const [path, json] of subgraph.abis) emit(path, json);
emit("gateway/graph-node/tables.ts", rowTypesOf(subgraph.schema));

// Imported last, because the gateway reads the row types written above.
const { schema } = await import("../gateway/server/features.ts");
const sorted = lexicographicSortSchema(schema);
emit("gateway/schema.graphql", `${printSchema(sorted)}\n`);
emit("docs/reference.md", apiReference(sorted));
