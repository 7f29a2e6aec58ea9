import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";

/** A cluster opens only under the major version that made it. */
const major = 17;
/** Some distributions package these apart from the server. */
export const graphNodeExtensions = ["btree_gist", "pg_stat_statements", "pg_trgm", "postgres_fdw"];
/** Debian and Ubuntu keep the server off PATH. */
const debianFolder = `/usr/lib/postgresql/${major}/bin`;

function isUsable(bin: string): boolean {
  if (!["postgres", "initdb", "pg_config"].every((name) => existsSync(join(bin, name)))) return false;
  const { status, stdout } = spawnSync(join(bin, "pg_config"), ["--version", "--sharedir"], {
    encoding: "utf8",
  });
  if (status !== 0) return false;
  const [version = "", share = ""] = stdout.split("\n");
  return (
    version.startsWith(`PostgreSQL ${major}.`) &&
    graphNodeExtensions.every((name) => existsSync(join(share, "extension", `${name}.control`)))
  );
}

/** The bin folders of this machine's own PostgreSQL servers that can run the register, in the order of PATH. */
export function installedPostgres(path: string = process.env.PATH ?? ""): string[] {
  return [...new Set([...path.split(delimiter), debianFolder])].filter(isAbsolute).filter(isUsable);
}
