import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Command, Option } from "commander";
import { Supervisor } from "../stack/services/index.ts";
import { Interrupted, rejectOnAbort, shutdownSignal } from "../stack/shutdown.ts";
import { blockToSubscriber } from "./figures/block-to-subscriber.ts";
import { feed } from "./figures/feed.ts";
import { fundSync } from "./figures/fund-sync.ts";
import { kycImport } from "./figures/kyc-import.ts";
import { onboarding } from "./figures/onboarding.ts";
import { besideCapTable, filteredCount, holdersPage, latency, throughput } from "./figures/reads.ts";
import { scale } from "./figures/scale.ts";
import { transferSync } from "./figures/sync.ts";
import { plans } from "./plan.ts";
import {
  describeMachine,
  type Figure,
  formatFigure,
  meetsTarget,
  say,
  secondsSoFar,
  toJson,
} from "./report.ts";
import { Session } from "./session.ts";

/** In the order in which they run: up to `kycImport` before the register's services start, and `scale` last, as it stops them. */
const benchmarks: Record<string, (session: Session) => Promise<Figure[]>> = {
  fundSync,
  blockToSubscriber,
  transferSync,
  kycImport,
  onboarding,
  holdersPage,
  filteredCount,
  searchPage: besideCapTable("searchPage"),
  searchCount: besideCapTable("searchCount"),
  orderBook: latency("orderBook"),
  walletPage: latency("walletPage"),
  discrepancies: latency("discrepancies"),
  discrepanciesFirst: latency("discrepanciesFirst"),
  discrepanciesPage: latency("discrepanciesPage"),
  recordDateCapTable: latency("recordDateCapTable"),
  statementPage: besideCapTable("statementPage"),
  changesPage: besideCapTable("changesPage"),
  dailySeries: besideCapTable("dailySeries"),
  throughput,
  feed,
  scale,
};

const ratios = ["holdersPage", "filteredCount", "transferSync"];
const quickFigures = [
  ...ratios,
  "searchPage",
  "searchCount",
  "orderBook",
  "walletPage",
  "discrepancies",
  "discrepanciesFirst",
  "discrepanciesPage",
  "recordDateCapTable",
  "statementPage",
  "changesPage",
  "dailySeries",
];
const usualFigures = [...Object.keys(benchmarks), "syncGrowth", "syncReleased", "fundTenfold", "fundResync"];
/** The sync of ten times the transfers takes about as long as all the rest together. */
const allFigures = [...usualFigures, "syncTenfold"];

/** Figures that another benchmark measures, against its own run. */
const measuredAgainst: Record<string, string> = {
  syncGrowth: "transferSync",
  syncReleased: "transferSync",
  syncTenfold: "transferSync",
  fundTenfold: "fundSync",
  fundResync: "fundSync",
};

interface Options {
  quick?: boolean;
  tiny?: boolean;
  json?: boolean;
  only?: string[];
  keep?: string;
  peer: boolean;
}

async function measure(options: Options, dir: string, services: Supervisor): Promise<void> {
  const planName = options.tiny ? "tiny" : options.quick ? "quick" : "full";
  const plan = plans[planName];
  const wanted = options.only ?? (options.quick ? quickFigures : usualFigures);
  const names = wanted.flatMap((name) => [name, measuredAgainst[name] ?? name]);
  const session = new Session({ plan, dir, services, figures: names, peer: options.peer });
  const heading = { plan: planName, sizes: plan, machine: describeMachine() };
  if (!options.json) console.log(`${heading.machine}\n${toJson(plan).replaceAll('"', "")}\n`);

  const figures: Figure[] = [];
  for (const [name, benchmark] of Object.entries(benchmarks)) {
    if (!session.wants(name)) continue;
    say(name);
    const measured = await benchmark(session);
    figures.push(...measured);
    if (!options.json) console.log(measured.map(formatFigure).join("\n"));
  }
  say("Done");
  if (!options.json) return;
  const result = {
    ratios: Object.fromEntries(
      figures.flatMap(({ name, value }) => (ratios.includes(name) ? [[name, value]] : [])),
    ),
    ...heading,
    seconds: secondsSoFar(),
    figures: figures.map((figure) => ({ ...figure, met: meetsTarget(figure) })),
  };
  console.log(toJson(result, 2));
}

const options = new Command("npm run bench --")
  .description("Measure Cadastre beside its baselines. See docs/performance.md.")
  .option("--quick", "the main figures, on a register that is quicker to build, in a few minutes")
  .addOption(new Option("--tiny", "only try the benchmarks out: the figures mean nothing").conflicts("quick"))
  .option("--json", "print the results as JSON, and nothing else")
  .addOption(new Option("--only <figures...>", "measure only these").choices(allFigures))
  .option("--no-peer", "sync the fund without Envio beside it")
  .option("--keep <dir>", "keep the indexed register and the fund's chain here, for later runs")
  .parse()
  .opts<Options>();

const dir = options.keep ? resolve(options.keep) : mkdtempSync(join(tmpdir(), "cadastre-bench-"));
mkdirSync(dir, { recursive: true });
const services = new Supervisor(shutdownSignal());
try {
  await Promise.race([measure(options, dir, services), rejectOnAbort(services.signal)]);
} catch (error) {
  console.error(error instanceof Interrupted ? error.message : error);
  process.exitCode = error instanceof Interrupted ? error.exitCode : 1;
} finally {
  await services.stop();
  if (!options.keep) rmSync(dir, { recursive: true, force: true });
}
// After an interruption, the measurement under way would go on against services that have stopped.
process.stdout.write("", () => process.exit());
