import { readRecords } from "../files/records.ts";
import type { ReadOptions } from "../files/source.ts";
import { fileOf } from "./files.ts";

/** A file's rows as they would go to an empty register. Throws the first problem. */
export async function read(content: string | Buffer, options: ReadOptions = {}) {
  const inputs = [];
  for await (const { input, error } of readRecords(fileOf(content), options, async () => false)) {
    if (error) throw error;
    inputs.push(input);
  }
  return inputs;
}
