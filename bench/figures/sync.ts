import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { parse } from "yaml";
import { readDeployments } from "../../gateway/index.ts";
import { type Chain, type Contract, wallet } from "../../stack/chain/index.ts";
import { buildDir, type Manifest } from "../../stack/deploy/manifest.ts";
import { packageRoot } from "../../stack/package-root.ts";
import { Supervisor, withClient } from "../../stack/services/index.ts";
import { type Deployed, type Engine, startEngine } from "../engine.ts";
import { type Figure, say } from "../report.ts";
import { requireSameAnswers } from "../sample.ts";
import type { Session } from "../session.ts";
import { range } from "../statistics.ts";
import { type Profile, profileOf } from "./sync-profile.ts";

const transfersPerBlock = 50;
const transfersPerStretch = 100_000;
/** Each state that anvil keeps is a whole copy. Only the first mint makes a mapping call the contract. */
const historyBlocks = 16;

async function buildBaseline(outputDir: string): Promise<Manifest> {
  const args = [
    "build",
    "bench/baseline/subgraph/subgraph.yaml",
    "--skip-migrations",
    "--output-dir",
    outputDir,
  ];
  const env = { ...process.env, GRAPH_SKIP_NEW_VERSION_CHECK: "true" };
  await promisify(execFile)("node_modules/.bin/graph", args, { cwd: packageRoot, env });
  // Uploading reads each file relative to our own build.
  return parse(readFileSync(join(outputDir, "subgraph.yaml"), "utf8"), (key, value) =>
    key === "file" ? relative(buildDir, join(outputDir, String(value))) : value,
  );
}

type Size = { wallets: number; transfers: number };

/** Returns the block of the last transfer. */
async function play(
  chain: Chain,
  stream: Contract<"TransferStream">,
  { wallets, transfers }: Size,
  from = 0,
): Promise<number> {
  for (let first = from; first < transfers; first += transfersPerBlock) {
    const end = Math.min(first + transfersPerBlock, transfers);
    await stream.as(wallet("operator")).play(BigInt(first), BigInt(end), BigInt(wallets));
  }
  return (await chain.head()).number;
}

/** A digest of every balance and every transfer. Our holding's id ends in the account, and the baseline's is it. */
function indexed({ databaseUrl }: Engine, name: string): Promise<unknown> {
  return withClient(databaseUrl, async (client) => {
    const schema = (await readDeployments(client, name))[0]?.schema;
    const sum = (row: string): string =>
      `count(*) || '/' || sum(hashtextextended(concat(${row}), 0)::numeric)`;
    const { rows } = await client.query(`select
      (select ${sum("substr(id, length(id) - 19), balance")} from ${schema}.holding where upper_inf(block_range)) as holdings,
      (select ${sum('"from", "to", amount, "block$"')} from ${schema}.transfer) as transfers`);
    return rows[0];
  });
}

interface Synced {
  perSecond: number;
  answer: unknown;
  profile: Profile;
}

/** Says the rate of each stretch but the last, which shows when a long sync slows. */
async function sayProgress(subgraph: Deployed, first: number, last: number): Promise<void> {
  const blocks = transfersPerStretch / transfersPerBlock;
  for (let end = first + blocks; end < last; end += blocks) {
    const started = performance.now();
    await subgraph.reach(end);
    const perSecond = Math.round((1000 * transfersPerStretch) / (performance.now() - started));
    say(`${(end - first) * transfersPerBlock} transfers, the latest at ${perSecond} a second`);
  }
}

/** Our mapping on today's engine, unless it is told otherwise. */
interface Side {
  name: string;
  built?: Manifest;
  released?: boolean;
}

const ours: Side = { name: "Our mapping" };

/** From the second block to the commit of the last, on a database and a graph-node of its own. */
async function sync(session: Session, size: Size, { name, built, released }: Side): Promise<Synced> {
  const dir = join(session.dir, "sync");
  mkdirSync(dir, { recursive: true });
  const services = session.services.add(new Supervisor(session.services.signal));
  try {
    const { transfers } = size;
    const engine = await startEngine(dir, services, historyBlocks, { released });
    const stream = await engine.chain.deploy("TransferStream", wallet("operator"));
    const subgraph = await engine.deploy("synced", [{ kind: "erc20", address: stream.address }], built);
    const first = await play(engine.chain, stream, { ...size, transfers: transfersPerBlock });
    await subgraph.reach(first);
    const seconds = await subgraph.time(
      () => play(engine.chain, stream, size, transfersPerBlock),
      (last) => sayProgress(subgraph, first, last),
    );
    const perSecond = (transfers - transfersPerBlock) / seconds;
    say(`${name}: ${Math.round(perSecond)} events a second over ${transfers}`);
    const profile = await profileOf(engine);
    return { perSecond, profile, answer: await indexed(engine, "synced") };
  } finally {
    await services.stop();
    rmSync(dir, { recursive: true, force: true });
  }
}

const mean = (runs: Synced[]): number => runs.reduce((sum, run) => sum + run.perSecond, 0) / runs.length;

export async function transferSync(session: Session): Promise<Figure[]> {
  const { rounds, ...size } = session.plan.sync;
  const built = await buildBaseline(join(session.dir, "baseline"));
  const runs = { ours: [] as Synced[], baseline: [] as Synced[], released: [] as Synced[] };
  const sides: [Synced[], Side][] = [
    [runs.ours, ours],
    [runs.baseline, { name: "The baseline", built }],
  ];
  if (session.wants("syncReleased"))
    sides.unshift([runs.released, { name: "The released settings", released: true }]);
  for (const round of range(rounds)) {
    for (const [results, side] of round % 2 ? sides.toReversed() : sides) {
      results.push(await sync(session, size, side));
    }
  }
  await requireSameAnswers(
    "transferSync",
    Object.fromEntries(
      sides.map(([results, { name }]) => [name, async () => results.map(({ answer }) => answer)]),
    ),
  );
  const eventsPerSecond = { ours: mean(runs.ours), baseline: mean(runs.baseline) };
  const value = eventsPerSecond.ours / eventsPerSecond.baseline;
  const details = { eventsPerSecond };
  const figures: Figure[] = [
    { name: "transferSync", value, unit: "of the baseline's rate", target: { atLeast: 0.8 }, details },
  ];
  const resized = async (factor: number): Promise<Synced[]> => [
    await sync(session, { wallets: size.wallets * factor, transfers: size.transfers * factor }, ours),
  ];
  if (session.wants("syncReleased")) figures.push(besideReleased(runs.ours, runs.released));
  if (session.wants("syncGrowth")) figures.push(growth("syncGrowth", await resized(0.1), runs.ours));
  if (session.wants("syncTenfold")) figures.push(growth("syncTenfold", runs.ours, await resized(10)));
  return figures;
}

function besideReleased(today: Synced[], released: Synced[]): Figure {
  const eventsPerSecond = { ours: mean(today), released: mean(released) };
  const value = eventsPerSecond.ours / eventsPerSecond.released;
  const details = { eventsPerSecond, ours: today[0]?.profile, released: released[0]?.profile };
  return {
    name: "syncReleased",
    value,
    unit: "of the rate with the released settings",
    target: { atLeast: 1 },
    details,
  };
}

/** From the syncs of two sizes, of which the larger has ten times the transfers and the wallets. */
function growth(name: string, smaller: Synced[], larger: Synced[]): Figure {
  const eventsPerSecond = { smaller: mean(smaller), larger: mean(larger) };
  const value = (10 * eventsPerSecond.smaller) / eventsPerSecond.larger;
  const details = { eventsPerSecond, smaller: smaller[0]?.profile, larger: larger[0]?.profile };
  return { name, value, unit: "times as long as a tenth of the size", target: { atMost: 10 }, details };
}
