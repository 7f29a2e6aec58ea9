import { rmSync } from "node:fs";
import { join } from "node:path";
import { Supervisor } from "../../stack/services/index.ts";
import { startProvider } from "../../test/provider/index.ts";
import { type CadastreSync, syncCadastre, type Task } from "../fund/cadastre.ts";
import { openFundChain } from "../fund/chain.ts";
import { envioVersion, installEnvio, syncEnvio } from "../fund/envio.ts";
import type { Sync } from "../fund/timing.ts";
import { type Figure, say } from "../report.ts";
import type { Session } from "../session.ts";
import { percentile, range } from "../statistics.ts";

/** For Envio's second run. The provider has no limit, and the relay finds that out by itself. */
const wideQueryBlocks = 1_000_000;

function medianRun<Run extends Sync>(runs: Run[]): Run & { allSeconds: number[] } {
  const allSeconds = runs.map(({ seconds }) => seconds);
  return { ...(runs[allSeconds.indexOf(percentile(allSeconds, 50))] as Run), allSeconds };
}

const logQueries = ({ byMethod }: Sync): number => byMethod.eth_getLogs ?? 0;

function besideEnvio(name: string, ours: Sync, envio: Sync, hasTargets: boolean): Figure[] {
  return [
    {
      name,
      value: ours.seconds / envio.seconds,
      unit: "times Envio's time",
      target: hasTargets ? { atMost: 3 } : undefined,
      details: { envioVersion, envio },
    },
    {
      name: `${name}.requests`,
      value: ours.requests / envio.requests,
      unit: "of Envio's requests",
      target: hasTargets ? { atMost: 0.5 } : undefined,
      details: {},
    },
  ];
}

function tenfold(usual: Sync, longer: Sync): Figure {
  const others = (sync: Sync): number => sync.requests - logQueries(sync);
  return {
    name: "fundTenfold",
    value: others(longer) / others(usual),
    unit: "times the requests other than log queries",
    // A sync that takes longer also asks for the head more often.
    target: { atMost: 1.1 },
    details: {
      timesAsLong: longer.seconds / usual.seconds,
      extraLogQueries: logQueries(longer) - logQueries(usual),
      longer,
    },
  };
}

function relayMemory(syncs: Record<string, CadastreSync | undefined>): Figure[] {
  const peaks = Object.entries(syncs).flatMap(([name, sync]) =>
    sync?.relayMegabytes ? [[name, sync.relayMegabytes] as const] : [],
  );
  if (peaks.length === 0) return [];
  const value = Math.max(...peaks.map(([, megabytes]) => megabytes));
  return [
    {
      name: "relayMemory",
      value,
      unit: "MB at its peak",
      target: { atMost: 300 },
      details: Object.fromEntries(peaks),
    },
  ];
}

export async function fundSync(session: Session): Promise<Figure[]> {
  const { blocks, latencyMs, rounds, ...size } = session.plan.fund;
  const modules = session.peer ? await installEnvio() : undefined;
  const services = session.services.add(new Supervisor(session.services.signal));
  const fund = await openFundChain(join(session.dir, "fund"), services, size);

  /** Each sync has a provider of its own, and an empty folder, which stays until its next one for its logs. */
  function timed<Run extends Sync>(
    name: string,
    lastBlock: number,
    sync: (task: Task) => Promise<Run>,
  ): Promise<Run> {
    return fund.replayed(async () => {
      const dir = join(session.dir, "fund", name);
      rmSync(dir, { recursive: true, force: true });
      const provider = await startProvider({
        upstream: fund.upstream,
        stretch: { blocks: lastBlock },
        latencyMs,
      });
      const run = await sync({ fund, provider, lastBlock, dir, services }).finally(provider.stop);
      say(`${name}: ${run.seconds.toFixed(1)} s, ${run.requests} requests`);
      return run;
    });
  }

  const runs = { ours: [] as CadastreSync[], envio: [] as Sync[], wide: [] as Sync[] };
  let again: CadastreSync | undefined;
  for (const round of range(rounds)) {
    runs.ours.push(
      await timed("cadastre", blocks, async (task) => {
        const first = await syncCadastre(task);
        if (round === 0 && session.wants("fundResync")) again = await syncCadastre(task, ["--reindex"]);
        return first;
      }),
    );
    if (!modules) continue;
    runs.envio.push(await timed("envio", blocks, (task) => syncEnvio(task, modules)));
    runs.wide.push(await timed("envio-wide", blocks, (task) => syncEnvio(task, modules, wideQueryBlocks)));
  }
  const longer = session.wants("fundTenfold")
    ? await timed("cadastre-tenfold", 10 * blocks, syncCadastre)
    : undefined;
  await services.stop();

  const ours = medianRun(runs.ours);
  const figures: Figure[] = [
    { name: "fundSync.seconds", value: ours.seconds, unit: "s", details: { ...ours } },
  ];
  if (modules) {
    figures.push(...besideEnvio("fundSync", ours, medianRun(runs.envio), true));
    figures.push(...besideEnvio("fundSync.wide", ours, medianRun(runs.wide), false));
  }
  if (longer) figures.push(tenfold(ours, longer));
  if (again) {
    const value = (100 * again.requests) / ours.requests;
    const unit = "% of the first sync's requests";
    figures.push({ name: "fundResync", value, unit, target: { atMost: 5 }, details: { ...again } });
  }
  return [...figures, ...relayMemory({ first: ours, longer, again })];
}
