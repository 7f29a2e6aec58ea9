import { spawnSync } from "node:child_process";
import { chownSync, closeSync, cpSync, mkdtempSync, openSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CommandError } from "../errors.ts";
import { packagedPostgres } from "./binaries.ts";
import type { ProcessOptions } from "./process.ts";

interface User {
  uid: number;
  gid: number;
}

export interface PostgresAccess {
  /** The binaries and the cluster's folder, by paths that PostgreSQL's user can follow. */
  bin: string;
  dir: string;
  spawn: Pick<ProcessOptions, "uid" | "gid" | "descriptor" | "scratchDir">;
  release(): void;
}

function findUser(): User {
  for (const name of ["postgres", "nobody"]) {
    const [uid, gid] = ["-u", "-g"].map((flag) => Number(spawnSync("id", [flag, name]).stdout));
    if (uid && gid) return { uid, gid };
  }
  throw new CommandError(
    "unavailable",
    "PostgreSQL does not run as root, and there is no user `postgres` or `nobody` to run it as. " +
      "Run cadastre as an ordinary user, or add one: useradd --system postgres",
  );
}

function canReach(user: User, path: string): boolean {
  return spawnSync("/bin/sh", ["-c", 'test -x "$0"', path], { ...user, cwd: "/" }).status === 0;
}

/** PostgreSQL resolves its own real path, so binaries under a closed folder have to be copied out. */
function copyBinaries(user: User, home: string): string {
  const copy = mkdtempSync(join(canReach(user, tmpdir()) ? tmpdir() : "/tmp", "cadastre-postgres-"));
  cpSync(home, copy, { recursive: true, verbatimSymlinks: true });
  spawnSync("chmod", ["-R", "a+rX", copy]);
  return copy;
}

/** An installed server is never copied: it may have absolute paths built in, or share its folder with all of /usr. */
function reachableBinaries(user: User, installed: string[]): { bin: string; scratchDir?: string } {
  const runs = (bin: string): boolean => canReach(user, join(bin, "postgres"));
  const own = installed.find(runs);
  if (own) return { bin: own };
  const home = packagedPostgres();
  const scratchDir = runs(join(home, "bin")) ? undefined : copyBinaries(user, home);
  return { bin: join(scratchDir ?? home, "bin"), scratchDir };
}

/**
 * PostgreSQL refuses to run as root, and the user that it runs as instead may be unable to pass through
 * a folder such as /root. Nobody's permissions are changed for that: the cluster's folder is handed over
 * as an open descriptor, which /proc turns back into a path.
 */
export function arrangeAccess(dir: string, installed: string[]): PostgresAccess {
  if (process.getuid?.() !== 0) {
    return { bin: installed[0] ?? join(packagedPostgres(), "bin"), dir, spawn: {}, release() {} };
  }

  const owner = statSync(dir);
  const user = owner.uid === 0 ? findUser() : { uid: owner.uid, gid: owner.gid };
  chownSync(dir, user.uid, user.gid);
  const reachable = canReach(user, dir);
  if (!reachable && process.platform !== "linux") {
    const message = `PostgreSQL runs as user ${user.uid}, who cannot reach ${dir}. Run cadastre as an ordinary user.`;
    throw new CommandError("usage", message);
  }
  const { bin, scratchDir } = reachableBinaries(user, installed);
  const descriptor = reachable ? undefined : openSync(dir, "r");
  let released = false;
  return {
    bin,
    dir: reachable ? dir : "/proc/self/fd/3",
    spawn: { ...user, descriptor, scratchDir },
    release() {
      if (released) return;
      released = true;
      if (descriptor !== undefined) closeSync(descriptor);
      if (scratchDir) rmSync(scratchDir, { recursive: true, force: true });
    },
  };
}
