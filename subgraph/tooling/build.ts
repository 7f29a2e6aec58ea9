import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { assembleSubgraph } from "./assemble.ts";

// The build is cached by the content of subgraph/, so the root files must not lag behind their parts.
const { schema, manifest, abis } = assembleSubgraph();
writeFileSync("schema.graphql", schema);
writeFileSync("subgraph.yaml", manifest);
for (const [path, json] of abis) writeFileSync(path, json);

for (const command of ["codegen", "build"]) {
  try {
    execFileSync("node_modules/.bin/graph", [command, "--skip-migrations"], {
      maxBuffer: 2 ** 26,
      stdio: "pipe",
    });
  } catch (error) {
    // graph-cli prints several hundred lines of progress, which matter only when it fails.
    const { stdout, stderr } = error as { stdout?: Buffer; stderr?: Buffer };
    console.error(
      `${String(stderr ?? error)
        .split("\n")
        .slice(-20)
        .join("\n")}\n${stdout ?? ""}`,
    );
    process.exit(1);
  }
}
