import { spawnSync } from "node:child_process";
import { chownSync, closeSync, cpSync, mkdtempSync, openSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CommandError } from "../errors.ts";
import { postgresHome } from "./binaries.ts";
import type { ProcessOptions } from "./process.ts";

interface User {
  uid: number;
  gid: number;
}

export interface PostgresAccess {
  /** The binaries and the cluster's folder, by paths that PostgreSQL's user can follow. */
  home: string;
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

/**
 * PostgreSQL refuses to run as root, and the user that it runs as instead may be unable to pass through
 * a folder such as /root. Nobody's permissions are changed for that: the cluster's folder is handed over
 * as an open descriptor, which /proc turns back into a path.
 */
export function arrangeAccess(dir: string): PostgresAccess {
  const home = postgresHome();
  if (process.getuid?.() !== 0) return { home, dir, spawn: {}, release() {} };

  const owner = statSync(dir);
  const user = owner.uid === 0 ? findUser() : { uid: owner.uid, gid: owner.gid };
  chownSync(dir, user.uid, user.gid);
  const reachable = canReach(user, dir);
  if (!reachable && process.platform !== "linux") {
    const message = `PostgreSQL runs as user ${user.uid}, who cannot reach ${dir}. Run cadastre as an ordinary user.`;
    throw new CommandError("usage", message);
  }
  const descriptor = reachable ? undefined : openSync(dir, "r");
  const scratchDir = canReach(user, join(home, "bin/postgres")) ? undefined : copyBinaries(user, home);
  let released = false;
  return {
    home: scratchDir ?? home,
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
