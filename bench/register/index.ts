import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Address } from "viem";
import {
  closeServices,
  createIndexes,
  createKey,
  createServices,
  migrate,
  newEncryptionKey,
  operatorOf,
  readSettings,
  saveInvestors,
} from "../../gateway/index.ts";
import { packageRoot } from "../../stack/package-root.ts";
import { type Supervisor, withClient } from "../../stack/services/index.ts";
import { type Deployed, type Engine, startEngine } from "../engine.ts";
import type { Size } from "../plan.ts";
import { say } from "../report.ts";
import { range } from "../statistics.ts";
import { History } from "./history.ts";
import { multiplyRows } from "./multiply.ts";
import { investorOf } from "./people.ts";

interface Facts {
  size: Size;
  token: Address;
  /** Past blocks in which every holder has a balance. */
  recordBlocks: number[];
  encryptionKeys: string;
  /** API keys that read the chain, and read and write KYC. */
  keys: string[];
}

/** Some identities, and how long it took to index them. */
export type OnboardingStep = { identities: number; seconds: number };

/** One security with its holders, KYC records, transfers and offers, indexed by graph-node. */
export interface Register {
  engine: Engine;
  facts: Facts;
  gatewayEnv: Record<string, string>;
  /** Absent when the index was kept from an earlier run, whose chain is gone. */
  live?: { history: History; subgraph: Deployed; onboarding: OnboardingStep[] };
}

/** A key may hold 100 subscriptions. */
const keyCount = 21;
const keyRoles = ["CHAIN_READ", "KYC_READ", "KYC_WRITE", "PERSONAL_DATA"] as const;
/** Each state that anvil keeps is a whole copy. */
const historyBlocks = 16;
/** A new gateway copies the last 256 blocks into its feeds' journal. On a real chain they are not the whole history. */
const quietBlocks = 260;

export function gatewayEnvOf({ databaseUrl, chain }: Engine, encryptionKeys: string): Record<string, string> {
  return {
    CADASTRE_DATABASE_URL: databaseUrl,
    CADASTRE_RPC_URL: chain.url,
    CADASTRE_ENCRYPTION_KEYS: encryptionKeys,
    CADASTRE_ANONYMOUS_READS: "false",
    CADASTRE_RATE_LIMIT: "100000000",
  };
}

/** Returns the API keys. */
export async function addKyc(env: Record<string, string>, size: Pick<Size, "holders">): Promise<string[]> {
  const settings = readSettings(env);
  await migrate(settings.databaseUrl);
  const services = createServices(settings);
  try {
    const operator = await operatorOf(services);
    await saveInvestors(
      operator,
      range(size.holders).flatMap((holder) => investorOf(holder) ?? []),
    );
    const keys = range(keyCount).map((number) =>
      createKey(operator, { name: `bench-${number}`, roles: keyRoles }),
    );
    return (await Promise.all(keys)).map(({ secret }) => secret);
  } finally {
    await closeServices(services);
  }
}

async function build(engine: Engine, size: Size): Promise<Register> {
  const history = await History.begin(engine.chain, size);
  const { platform, billboardFactory, token } = history.market;
  const subgraph = await engine.deploy("cadastre", [
    { kind: "trex-factory", address: platform.factory.address },
    { kind: "identity-factory", address: platform.identityFactory.address },
    { kind: "billboard-factory", address: billboardFactory.address },
  ]);
  await subgraph.reach((await engine.chain.head()).number);
  async function follow(blocks: AsyncIterable<number>): Promise<number[]> {
    const mined: number[] = [];
    for await (const block of blocks) {
      mined.push(block);
      await subgraph.reach(block - historyBlocks / 2);
    }
    return mined;
  }

  say(`Onboarding ${size.identities} identities`);
  const onboarding: OnboardingStep[] = [];
  for (const holders of history.onboardingSteps()) {
    onboarding.push({
      identities: holders.length,
      seconds: await subgraph.time(() => history.onboard(holders)),
    });
    // While the chain's state is small, and its blocks are quick to mine.
    if (onboarding.length === 1) await subgraph.reach(Math.max(...(await follow(history.accrue()))));
  }

  say(`Mining and indexing ${size.transfers} transfers and ${size.offers} offers`);
  await follow(history.issue());
  const recordBlocks = await follow(history.transfer());
  for (const block of await follow(history.offer())) await subgraph.reach(block);
  say(`Mining ${quietBlocks} empty blocks`);
  await engine.chain.mine(quietBlocks);
  const encryptionKeys = newEncryptionKey();
  const gatewayEnv = gatewayEnvOf(engine, encryptionKeys);
  const keys = await addKyc(gatewayEnv, size);
  await subgraph.reach((await engine.chain.head()).number);
  if (size.timesTenInSql) {
    say("Multiplying the rows by 10");
    await multiplyRows(engine.databaseUrl, 0, encryptionKeys);
  }
  const facts = { size, token: token.address, recordBlocks, encryptionKeys, keys };
  return { engine, facts, gatewayEnv, live: { history, subgraph, onboarding } };
}

/** Names a register's folder, so that a kept one is not used with another schema, size or roles. */
export function registerName(size: Size): string {
  const schema = readFileSync(join(packageRoot, "build/schema.graphql"));
  return `register-${createHash("sha256")
    .update(schema)
    .update(JSON.stringify([size, keyRoles]))
    .digest("hex")
    .slice(0, 12)}`;
}

/** @param reuse takes the index that an earlier run left in `dir`, if it left one */
export async function openRegister(
  dir: string,
  services: Supervisor,
  size: Size,
  reuse: boolean,
): Promise<Register> {
  const factsFile = join(dir, "facts.json");
  const kept = reuse && existsSync(factsFile);
  if (!kept) rmSync(dir, { recursive: true, force: true });
  mkdirSync(dir, { recursive: true });
  const engine = await startEngine(dir, services, historyBlocks);
  let register: Register;
  if (kept) {
    const facts: Facts = JSON.parse(readFileSync(factsFile, "utf8"));
    register = { engine, facts, gatewayEnv: gatewayEnvOf(engine, facts.encryptionKeys) };
    await createIndexes(engine.databaseUrl, "cadastre");
  } else {
    register = await build(engine, size);
    writeFileSync(factsFile, JSON.stringify(register.facts), { mode: 0o600 });
  }
  // Autovacuum would do this within minutes, in the middle of some measurement.
  await withClient(engine.databaseUrl, (client) => client.query("vacuum analyze"));
  return register;
}
