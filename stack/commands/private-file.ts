import { randomBytes } from "node:crypto";
import { createWriteStream, existsSync, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { CommandError } from "../errors.ts";

/** The file appears only once it is whole, and only its owner can read it. With no file, writes to standard output. */
export async function writePrivately(file: string | undefined, chunks: AsyncIterable<string>): Promise<void> {
  if (file && existsSync(file) && !statSync(file).isFile()) {
    throw new CommandError("usage", `${file} is not a regular file. To write to a pipe, leave the file out.`);
  }
  const partial = file && `${file}.${randomBytes(4).toString("hex")}.partial`;
  try {
    if (!partial) return await pipeline(chunks, process.stdout, { end: false });
    await pipeline(chunks, createWriteStream(partial, { flags: "wx", mode: 0o600 }));
    await rename(partial, file);
  } catch (error) {
    if (partial) await rm(partial, { force: true });
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EPIPE" && !file) return;
    if (!["open", "write", "rename"].includes(syscall ?? "")) throw error;
    throw new CommandError("usage", `Cannot write ${file ?? "the export"} (${code}).`);
  }
}
