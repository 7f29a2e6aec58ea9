import { existsSync, readFileSync } from "node:fs";
import { parseAddress } from "../../gateway/api/graphql/index.ts";
import { anonymousCaller, type Reader } from "../../gateway/auth/index.ts";
import { tokensToVerify, verifyToken } from "../../gateway/features/platform/comparison/index.ts";
import { checkLayout } from "../../gateway/graph-node/index.ts";
import {
  CodedError,
  closeServices,
  createLogger,
  createServices,
  migrate,
  readSettings,
} from "../../gateway/index.ts";
import { DataDir, defaultDataDir } from "../data-dir/index.ts";
import { CommandError, exitCodes } from "../errors.ts";
import { type Env, embeddedEnv } from "../gateway-env.ts";
import { Reporter } from "../reporter.ts";
import { describeResult, describeTotals, labelOf, type TokenResult, toJson, worstOf } from "./report.ts";

export interface VerifyOptions {
  block?: number;
  json?: boolean;
  dataDir?: string;
}

/** A running `up` is reached as its gateway reaches the chain: through the relay. */
function environment({ dataDir: path }: VerifyOptions): Env {
  // No personal data is read, so the keys need not be at hand.
  if (path === undefined && process.env.CADASTRE_DATABASE_URL)
    return { ...process.env, CADASTRE_ENCRYPTION_KEYS: "unused" };
  const dataDir = new DataDir(path ?? defaultDataDir);
  if (!dataDir.exists) {
    const message = `${dataDir.path} is not a data folder of \`cadastre up\`. Pass --data-dir, or set CADASTRE_DATABASE_URL and CADASTRE_RPC_URL.`;
    throw new CommandError("usage", message);
  }
  const [ready, relay] = ["ready.json", "relay.json"].map((name) => {
    if (existsSync(dataDir.file(name))) return JSON.parse(readFileSync(dataDir.file(name), "utf8"));
    const message = `No \`cadastre up\` is ready on ${dataDir.path}, and the chain is reached through it. Start it first.`;
    throw new CommandError("unavailable", message);
  }) as [{ database: string }, { directUrl: string }];
  return embeddedEnv(dataDir, ready.database, relay.directUrl);
}

async function compareAll(reader: Reader, addresses: string[], options: VerifyOptions): Promise<number> {
  const { block, tokens } = await tokensToVerify(reader, addresses.map(parseAddress), options.block);
  const [out, progress] = [new Reporter(), new Reporter(process.stderr)];
  const results: TokenResult[] = [];
  for (const token of tokens) {
    const found = await progress.meanwhile(labelOf(token), (show) =>
      verifyToken(reader, token.id, {
        block,
        historical: options.block !== undefined,
        onProgress: (compared, holders) => show(`${compared} of ${holders} wallets`),
      }),
    );
    const result = { ...token, ...found };
    results.push(result);
    if (!options.json) out.line(describeResult(result));
  }
  console.log(
    options.json ? JSON.stringify(toJson(block, results), null, 2) : describeTotals(block, results),
  );
  return { MATCHES: 0, DIFFERS: exitCodes.failed, UNCHECKED: exitCodes.unavailable }[worstOf(results)];
}

/** Returns the exit code. */
export async function verify(addresses: string[], options: VerifyOptions): Promise<number> {
  // Its statements are not a client's to wait for.
  const settings = readSettings({ ...environment(options), CADASTRE_STATEMENT_TIMEOUT_MS: "600000" });
  const services = createServices(settings, createLogger("warn", process.stderr));
  try {
    await checkLayout(services);
    await migrate(settings.databaseUrl);
    return await compareAll(
      { services, caller: anonymousCaller(""), requestId: "verify" },
      addresses,
      options,
    );
  } catch (error) {
    if (!(error instanceof CodedError)) throw error;
    throw new CommandError(error.extensions.retryable ? "unavailable" : "usage", error.message);
  } finally {
    await closeServices(services);
  }
}
