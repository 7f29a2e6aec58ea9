// Installs and builds when needed. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

/** @type {(command: string, args: string[]) => void} */
function run(command, args) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const installed = "node_modules/.package-lock.json";
const underInstall = process.env.npm_lifecycle_event === "prepare";
if (!underInstall && !existsSync(installed)) {
  console.error("Installing dependencies");
  run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"]);
}
run("node_modules/.bin/tsx", ["scripts/build.ts"]);
