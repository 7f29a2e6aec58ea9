import { graphqlClient } from "../client.ts";
import { type QuestionName, questions } from "../questions.ts";
import type { Figure } from "../report.ts";
import { type Ask, nextVariant, requireSameAnswers, timeInTurns, warmUp } from "../sample.ts";
import type { Session } from "../session.ts";
import { range, spreadOf } from "../statistics.ts";

/** A question put to the gateway, and to the baseline server in each of its two ways. */
async function sidesOf(
  session: Session,
  name: QuestionName,
): Promise<Record<"gateway" | "baseline" | "kycFirst", Ask>> {
  const { facts } = await session.register();
  const headers = await session.headers();
  const { graphqlUrl } = await session.baseline();
  return {
    gateway: await askGateway(session, name),
    baseline: questions[name](graphqlClient(graphqlUrl, headers), facts),
    kycFirst: questions[name](graphqlClient(graphqlUrl, { ...headers, "x-kyc-first": "1" }), facts),
  };
}

async function askGateway(session: Session, name: QuestionName): Promise<Ask> {
  const query = graphqlClient((await session.gateway()).graphqlUrl, await session.headers());
  return questions[name](query, (await session.register()).facts);
}

export async function holdersPage(session: Session): Promise<Figure[]> {
  const { gateway, baseline } = await sidesOf(session, "holdersPage");
  await requireSameAnswers("holdersPage", { gateway, baseline });
  for (const side of [gateway, baseline]) await warmUp(side, session.plan.warmUps);
  // These take milliseconds, so more of them cost little.
  const ms = await timeInTurns({ gateway, baseline }, session.plan.samples * 5);
  const value = ms.baseline.median / ms.gateway.median;
  return [{ name: "holdersPage", value, unit: "times faster", target: { atLeast: 3 }, details: ms }];
}

export async function filteredCount(session: Session): Promise<Figure[]> {
  const sides = await sidesOf(session, "filteredCount");
  await requireSameAnswers("filteredCount", sides);
  const { gateway, baseline, kycFirst } = await timeInTurns(sides, Math.ceil(session.plan.samples / 2));
  const unit = "times faster";
  return [
    {
      name: "filteredCount",
      value: baseline.median / gateway.median,
      unit,
      target: { atLeast: 10 },
      details: { gateway, baseline },
    },
    {
      name: "filteredCount.kycFirst",
      value: kycFirst.median / gateway.median,
      unit,
      details: { baseline: kycFirst },
    },
  ];
}

export function latency(name: QuestionName): (session: Session) => Promise<Figure[]> {
  return async (session) => {
    const ms = await timeInTurns({ gateway: await askGateway(session, name) }, session.plan.samples);
    return [{ name, value: ms.gateway.p95, unit: "ms at p95", target: { atMost: 50 }, details: ms }];
  };
}

/** A question timed in turns with the record-date cap table, which the machine's drift then affects alike. */
export function besideCapTable(name: QuestionName): (session: Session) => Promise<Figure[]> {
  return async (session) => {
    const [gateway, capTable] = [
      await askGateway(session, name),
      await askGateway(session, "recordDateCapTable"),
    ];
    const ms = await timeInTurns({ gateway, capTable }, Math.ceil(session.plan.samples / 2));
    const value = ms.gateway.median / ms.capTable.median;
    return [{ name, value, unit: "times the record-date cap table", target: { atMost: 2 }, details: ms }];
  };
}

const connections = 32;

async function underLoad(ask: Ask, seconds: number): Promise<{ perSecond: number; p95: number }> {
  // Opens every connection on both hops before the clock starts.
  for (const _ of range(6)) await Promise.all(range(connections).map(() => ask(nextVariant())));
  const times: number[] = [];
  const started = performance.now();
  const askAgainAndAgain = async (): Promise<void> => {
    for (let now = started; now < started + seconds * 1000; now = performance.now()) {
      await ask(nextVariant());
      times.push(performance.now() - now);
    }
  };
  await Promise.all(range(connections).map(askAgainAndAgain));
  return { perSecond: times.length / ((performance.now() - started) / 1000), p95: spreadOf(times).p95 };
}

export async function throughput(session: Session): Promise<Figure[]> {
  const { loadSeconds } = session.plan;
  const unit = `requests a second on ${connections} connections`;
  const sides = await sidesOf(session, "holdersPage");
  const gateway = await underLoad(sides.gateway, loadSeconds);
  const baseline = await underLoad(sides.baseline, loadSeconds);
  const figures: Figure[] = [
    { name: "throughput.holdersPage", value: gateway.perSecond, unit, details: { gateway, baseline } },
  ];
  for (const name of ["filteredCount", "walletPage"] as const) {
    const load = await underLoad(await askGateway(session, name), loadSeconds);
    figures.push({ name: `throughput.${name}`, value: load.perSecond, unit, details: { gateway: load } });
  }
  return figures;
}
