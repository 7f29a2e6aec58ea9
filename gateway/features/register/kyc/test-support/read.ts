import { stringify } from "csv-stringify/sync";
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

/** Made up, as are the people in the tests. */
export const wallet = `0x${"a1".repeat(20)}` as const;
export const other = `0x${"b2".repeat(20)}` as const;

/** One approved investor, with these columns added or replaced. */
export async function readOne(columns: Record<string, string>, options?: ReadOptions) {
  const record = { Wallet: wallet, "KYC Status": "Approved", ...columns };
  return (await read(stringify([Object.keys(record), Object.values(record)]), options))[0];
}
