import { randomBytes } from "node:crypto";
import { chmodSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { createDatabase } from "../../stack/services/index.ts";

/** Asks global-setup.ts for something that the whole run shares. */
export async function shared<T>(name: "postgres" | "demo"): Promise<T> {
  const response = await fetch(`${inject("run").sharedUrl}/${name}`);
  const { value, error } = (await response.json()) as { value: T; error?: string };
  if (error) throw new Error(`The shared ${name} did not start. ${error}`);
  return value;
}

/** An empty folder that is removed when the run ends. */
export function scratchDir(): string {
  const dir = mkdtempSync(join(inject("run").scratchRoot, "scratch-"));
  chmodSync(dir, 0o711);
  return dir;
}

/** The URL of a new, empty database, as a superuser, on the run's PostgreSQL. */
export async function freshDatabase(): Promise<string> {
  return createDatabase(await shared<string>("postgres"), `test_${randomBytes(6).toString("hex")}`);
}
