// Installs and builds when needed. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** @type {(command: string, args: string[]) => void} */
function run(command, args) {
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/** @type {(path: string) => string | undefined} */
const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : undefined);

const tsx = "node_modules/.bin/tsx";
/** A copy of the lock file that node_modules was installed from, to notice a pull that changes it. */
const installedFrom = "node_modules/.cadastre-lock.json";
const [lock = "", installed] = [read("package-lock.json"), read(installedFrom)];

if (process.env.npm_lifecycle_event === "prepare") {
  // An install without the development tools has nothing to build with.
  if (!existsSync(tsx)) process.exit(0);
} else if (!existsSync(tsx) || (installed ?? lock) !== lock) {
  console.error("Installing dependencies");
  run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error"]);
}
if (installed !== lock) writeFileSync(installedFrom, lock);
run(tsx, ["scripts/build.ts"]);
