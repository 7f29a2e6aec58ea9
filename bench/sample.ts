import { isDeepStrictEqual } from "node:util";
import { range, type Spread, spreadOf } from "./statistics.ts";

/** Asks one question with the arguments that a number stands for. No number is used twice. */
export interface Ask {
  (variant: number): Promise<unknown>;
  /** Runs before each timed request, off the clock. */
  before?(variant: number): Promise<unknown>;
}

/** Enough for statements to be prepared and planned. */
const warmUpsPerSample = 0.5;
const comparisons = 12;

let variants = 0;

export function nextVariant(): number {
  return variants++;
}

/** Throws unless every side gives the first side's answer. */
export async function requireSameAnswers(question: string, sides: Record<string, Ask>): Promise<void> {
  const names = Object.keys(sides);
  for (const variant of range(comparisons).map(nextVariant)) {
    const answers = await Promise.all(Object.values(sides).map((ask) => ask(variant)));
    const odd = answers.findIndex((answer) => !isDeepStrictEqual(answer, answers[0]));
    if (odd > 0) throw new Error(`${question}: ${names[odd]} and ${names[0]} give different answers`);
  }
}

/** V8 optimises code that runs once in a request only after thousands of them, which a server soon has had. */
export async function warmUp(ask: Ask, requests: number): Promise<void> {
  const askInTurn = async (): Promise<void> => {
    for (const _ of range(requests / 4)) await ask(nextVariant());
  };
  await Promise.all(range(4).map(askInTurn));
}

/** Times the sides one request at a time and in turns, so that whatever else the machine does hits all alike. */
export async function timeInTurns<Side extends string>(
  sides: Record<Side, Ask>,
  samples: number,
): Promise<Record<Side, Spread>> {
  const timed = Object.entries<Ask>(sides).map(([name, ask]) => ({ name, ask, times: [] as number[] }));
  for (let round = -Math.ceil(samples * warmUpsPerSample); round < samples; round++) {
    const variant = nextVariant();
    for (const { ask, times } of round % 2 === 0 ? timed : timed.toReversed()) {
      await ask.before?.(variant);
      const started = performance.now();
      await ask(variant);
      if (round >= 0) times.push(performance.now() - started);
    }
  }
  return Object.fromEntries(timed.map(({ name, times }) => [name, spreadOf(times)])) as Record<Side, Spread>;
}
