import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { codegen } from "@graphql-codegen/core";
import * as typedDocuments from "@graphql-codegen/typed-document-node";
import * as operationTypes from "@graphql-codegen/typescript-operations";
import { parse } from "graphql";
import { build } from "vite";

const root = fileURLToPath(new URL(".", import.meta.url));

function filesIn(folder: string, pattern: RegExp): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name))
    .sort();
}

/** Checks every .graphql file against the gateway's schema, and writes each operation with its types. */
async function generateOperations(): Promise<void> {
  const filename = join(root, "generated/operations.ts");
  const source = await codegen({
    filename,
    schema: parse(readFileSync(join(root, "../gateway/schema.graphql"), "utf8")),
    documents: filesIn(root, /\.graphql$/).map((location) => ({
      location,
      document: parse(readFileSync(location, "utf8")),
    })),
    pluginMap: { operationTypes, typedDocuments },
    plugins: [{ operationTypes: {} }, { typedDocuments: {} }],
    config: {
      documentMode: "string",
      useTypeImports: true,
      // Amounts stay strings: a JavaScript number would lose their last digits.
      defaultScalarType: "string",
    },
  });
  mkdirSync(join(root, "generated"), { recursive: true });
  writeFileSync(filename, source);
}

await generateOperations();
// React would bundle its development build under any other value, such as a test runner's.
process.env.NODE_ENV = "production";
await build({ root });
for (const file of filesIn(join(root, "dist"), /\.(js|css)$/)) {
  writeFileSync(`${file}.gz`, gzipSync(readFileSync(file), { level: 9 }));
}
