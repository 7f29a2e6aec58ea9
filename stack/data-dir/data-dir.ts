import { randomBytes } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import { newEncryptionKey } from "../../gateway/core/encryption/index.ts";
import { CommandError, rootCause } from "../errors.ts";
import { findRunningPostgres, type Service, startPostgres } from "../services/index.ts";
import { waitFor } from "../wait.ts";
import { folderLock } from "./lock.ts";

export const defaultDataDir = ".cadastre";

const secretsSchema = z.object({
  databasePassword: z.string(),
  /** The value of CADASTRE_ENCRYPTION_KEYS. */
  encryptionKeys: z.string(),
  adminKey: z.string().optional(),
});

const blockSchema = z.object({ number: z.number(), hash: z.string() });

const stateSchema = z.object({
  /** The network that `up --rpc` indexed here last. */
  network: z.string().optional(),
  /** What checking the config found out about that chain, which a node that prunes its state cannot tell again. */
  remembered: z.record(z.string(), z.union([z.number(), z.boolean()])).optional(),
  /** The same as release 0.1 wrote it: the sources, as ADDRESS@BLOCK, that start at their deployment. */
  fromDeployment: z.array(z.string()).optional(),
  /** The earliest and the latest start block, by which that chain is known again. */
  anchors: z.object({ first: blockSchema, last: blockSchema }).optional(),
  demoInvestorsAdded: z.boolean().optional(),
});

export type Secrets = z.infer<typeof secretsSchema>;
export type State = z.infer<typeof stateSchema>;

export interface Database extends Partial<Service> {
  url: string;
  stop(): Promise<void>;
}

const databaseName = "cadastre";

/** The folder that holds everything an embedded stack writes. */
export class DataDir {
  readonly path: string;

  constructor(path: string) {
    this.path = resolve(path);
  }

  file(name: string): string {
    return join(this.path, name);
  }

  get exists(): boolean {
    return existsSync(this.file("secrets.json"));
  }

  /** Replaces the file in one step, readable by its owner alone. */
  write(name: string, value: unknown): void {
    const partial = this.file(`${name}.partial`);
    writeFileSync(partial, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600, flush: true });
    renameSync(partial, this.file(name));
  }

  #read<T>(name: string, schema: z.ZodType<T>): T {
    try {
      return schema.parse(JSON.parse(readFileSync(this.file(name), "utf8")));
    } catch (error) {
      // A parser's message would quote the secrets.
      const cause = (error as NodeJS.ErrnoException).code ?? "it is damaged";
      throw new CommandError("usage", `Cannot read ${this.file(name)} (${cause}). Restore it from a backup.`);
    }
  }

  get secrets(): Secrets {
    return this.#read("secrets.json", secretsSchema);
  }

  get state(): State {
    return existsSync(this.file("state.json")) ? this.#read("state.json", stateSchema) : {};
  }

  /** Takes the folder for one `up`, creating it and its secrets the first time. */
  async claim(signal?: AbortSignal): Promise<{ stop(): Promise<void> }> {
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      accessSync(this.path, constants.W_OK);
    } catch (error) {
      throw new CommandError("usage", `Cannot use ${this.path} as the data folder: ${rootCause(error)}`);
    }
    const [up, database] = [folderLock(this.path, "up"), folderLock(this.path, "database")];
    const releaseDatabase = await waitFor(
      `another command to finish with ${this.path}`,
      async () => {
        if (!(await up.isHeld())) return database.tryAcquire();
        const message = `Another \`cadastre up\` is running on ${this.path}. Stop it, or pass another --data-dir.`;
        throw new CommandError("unavailable", message);
      },
      { signal },
    );
    const releaseUp = await up.tryAcquire();
    if (!this.exists && !existsSync(this.file("postgres/data"))) {
      this.write("secrets.json", {
        databasePassword: randomBytes(24).toString("hex"),
        encryptionKeys: newEncryptionKey(),
      });
    }
    return {
      async stop() {
        await releaseUp?.();
        await releaseDatabase();
      },
    };
  }

  /** For the holder of the folder only. */
  async startDatabase(options: { port?: number; signal?: AbortSignal } = {}): Promise<Database> {
    const postgres = await startPostgres({
      dir: this.path,
      password: this.secrets.databasePassword,
      ...options,
    });
    try {
      return { ...postgres, url: await postgres.createDatabase(databaseName) };
    } catch (error) {
      await postgres.stop();
      throw error;
    }
  }

  /** Joins the PostgreSQL of a running `up`, or else runs it until `stop`. */
  async borrowDatabase(): Promise<Database> {
    const { databasePassword } = this.secrets;
    const [up, lock] = [folderLock(this.path, "up"), folderLock(this.path, "database")];
    const found = await waitFor(`another command to finish with ${this.path}`, async () => {
      if (await up.isHeld()) return findRunningPostgres(this.path, databasePassword, databaseName);
      return lock.tryAcquire();
    });
    if (typeof found === "string") return { url: found, stop: async () => {} };
    try {
      const database = await this.startDatabase();
      return { url: database.url, stop: () => database.stop().finally(found) };
    } catch (error) {
      await found();
      throw error;
    }
  }
}
