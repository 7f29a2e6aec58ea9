import { rmSync, statSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface Lock {
  /** Resolves to the function that releases it, or to null while another process holds it. */
  tryAcquire(): Promise<(() => Promise<void>) | null>;
  isHeld(): Promise<boolean>;
}

/**
 * A lock on a folder that ends with its process, however that ends: it is a listening socket, named
 * after the folder's inode so that every path to the folder leads to it.
 */
export function folderLock(dir: string, purpose: string): Lock {
  const { dev, ino } = statSync(dir, { bigint: true });
  const name = `cadastre-${purpose}-${dev}-${ino}`;
  const abstract = process.platform === "linux";
  const path = abstract ? `\0${name}` : join(tmpdir(), name);

  function isHeld(): Promise<boolean> {
    return new Promise((resolve) => {
      const socket = connect(path, () => resolve(Boolean(socket.destroy())));
      socket.on("error", () => resolve(false));
    });
  }

  async function tryAcquire(): ReturnType<Lock["tryAcquire"]> {
    if (!abstract && !(await isHeld())) rmSync(path, { force: true });
    return new Promise((resolve) => {
      const server = createServer((socket) => socket.destroy()).unref();
      server.once("error", () => resolve(null));
      server.listen(path, () => resolve(() => new Promise((closed) => server.close(() => closed()))));
    });
  }

  return { tryAcquire, isHeld };
}
