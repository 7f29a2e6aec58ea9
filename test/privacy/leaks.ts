import type { Probe } from "./probes.ts";
import type { Secret } from "./world.ts";

export type Key = string | null;

/** In a probe, stands for the moment at which it is sent. */
export const now = "<now>";

const headersOf = (key: Key): Record<string, string> => ({
  "content-type": "application/json",
  "x-request-id": "probe",
  ...(key && { "x-api-key": key }),
});

export async function send(origin: string, text: string, key: Key): Promise<string> {
  const dated = text.replace(now, new Date().toISOString());
  const response = text.startsWith("/")
    ? await fetch(origin + dated, { headers: headersOf(key) })
    : await fetch(`${origin}/graphql`, {
        method: "POST",
        headers: headersOf(key),
        body: JSON.stringify({ query: dated }),
      });
  const answer = await response.text();
  // A probe that never ran would pass for a quiet one.
  if (/GRAPHQL_(PARSE|VALIDATION)_FAILED|INTERNAL_SERVER_ERROR/.test(answer)) {
    throw new Error(`The probe ${text} failed: ${answer.slice(0, 500)}`);
  }
  return answer;
}

export async function inParallel<Item, Result>(
  items: Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const queue = items.entries();
  const worker = async () => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all([worker(), worker(), worker(), worker()]);
  return results;
}

/** An answer as separate statements, each with its place, so that one that drifts does not hide the others. */
function factsOf(answer: string): Set<string> {
  const flatten = (value: unknown, path: string): string[] =>
    typeof value === "object" && value !== null
      ? [
          `${path} has ${Object.keys(value).length}`,
          ...Object.entries(value).flatMap(([key, inner]) => flatten(inner, `${path}.${key}`)),
        ]
      : [`${path} = ${value}`];
  if (answer.startsWith("{")) return new Set(flatten(JSON.parse(answer), ""));
  // Gauges of the process, its pools and its queues flicker, and now and then one does so in step with the secret.
  return new Set(
    answer.split("\n").filter((line) => !/^(process|nodejs|cadastre_pool|cadastre_kyc_webhook)_/.test(line)),
  );
}

/** Cursors are base64, and may carry what they were sorted by. */
function holds(answer: string, canary: RegExp): boolean {
  const decoded = (answer.match(/[\w+/-]{16,}/g) ?? []).map((word) =>
    Buffer.from(word, "base64").toString("latin1"),
  );
  return canary.test(answer) || decoded.some((text) => canary.test(text));
}

export interface Attempt extends Probe {
  observer: string;
  key: Key;
}

/**
 * The attempts whose answers reveal the secret: they hold its canary, or some fact in them follows its state back
 * and forth. What merely drifts, like a clock or another test's rows, does not come back.
 *
 * @param rounds how often each state is set. With one, anything that differs counts.
 */
export async function revealing(
  origin: string,
  secret: Secret,
  attempts: Attempt[],
  rounds = 4,
): Promise<Attempt[]> {
  const found: Attempt[] = [];
  let suspects = attempts.map((attempt) => ({ attempt, answers: [[], []] as string[][] }));
  for (let round = 0; round < rounds && suspects.length > 0; round++) {
    for (const state of [1, 0] as const) {
      await secret.set(state);
      await inParallel(suspects, async ({ attempt, answers }) =>
        answers[state].push(await send(origin, attempt.text, attempt.key)),
      );
    }
    suspects = suspects.filter(({ attempt, answers }) => {
      if (answers.flat().some((answer) => holds(answer, secret.canary))) return void found.push(attempt);
      if (answers[0][round] === answers[1][round]) return false;
      const [first, second] = answers.map((list) => list.map(factsOf));
      const marks = (ours: Set<string>[], theirs: Set<string>[]) =>
        [...ours[0]].some(
          (fact) => ours.every((facts) => facts.has(fact)) && !theirs.some((facts) => facts.has(fact)),
        );
      return marks(first, second) || marks(second, first);
    });
  }
  return [...found, ...suspects.map(({ attempt }) => attempt)];
}

export function attemptsOf(observers: Secret["observers"], probes: Probe[]): Attempt[] {
  return Object.entries(observers).flatMap(([observer, key]) =>
    probes.flatMap(({ target, text, parts }) =>
      (parts?.length ? parts : [text]).map((part) => ({ target, text: part, observer, key })),
    ),
  );
}

/** Opens a subscription over SSE, and keeps all that it says. */
export async function listen(origin: string, attempt: Attempt, signal: AbortSignal) {
  const headers = { ...headersOf(attempt.key), accept: "text/event-stream" };
  const response = await fetch(`${origin}/graphql`, {
    method: "POST",
    headers,
    body: JSON.stringify({ query: attempt.text }),
    signal,
  });
  let text = "";
  (async () => {
    for await (const chunk of response.body ?? []) text += Buffer.from(chunk);
  })().catch(() => {});
  return {
    attempt,
    refused: !response.headers.get("content-type")?.startsWith("text/event-stream"),
    events: () => text.split("event: next").length - 1,
    text: () => text,
    holds: (canary: RegExp) => holds(text, canary),
  };
}
