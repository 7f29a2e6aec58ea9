import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const parent = dirname(dirname(fileURLToPath(import.meta.url)));

/** The folder of package.json, whether this runs from source or from dist/. */
export const packageRoot = existsSync(join(parent, "package.json")) ? parent : dirname(parent);

export const packageJson: { version: string; description: string } = JSON.parse(
  readFileSync(join(packageRoot, "package.json"), "utf8"),
);
