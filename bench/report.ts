import { cpus, totalmem } from "node:os";

/** One measured figure. `details` holds what it was computed from. */
export interface Figure {
  name: string;
  value: number;
  unit: string;
  target?: { atLeast: number } | { atMost: number };
  details: Record<string, unknown>;
}

const started = performance.now();

export function secondsSoFar(): number {
  return (performance.now() - started) / 1000;
}

/** Progress goes to standard error, which leaves standard output to the results. */
export function say(message: string): void {
  console.error(`[${secondsSoFar().toFixed(0).padStart(4)} s] ${message}`);
}

export function meetsTarget({ value, target }: Figure): boolean | undefined {
  return target && ("atLeast" in target ? value >= target.atLeast : value <= target.atMost);
}

export function describeMachine(): string {
  const memory = Math.round(totalmem() / 2 ** 30);
  return `${cpus().length} cores of ${cpus()[0]?.model}, ${memory} GB, ${process.platform}, Node ${process.version}`;
}

export function toJson(value: unknown, indent?: number): string {
  const rounded = (_: string, item: unknown): unknown =>
    typeof item === "number" && !Number.isInteger(item) ? Number(item.toPrecision(4)) : item;
  return JSON.stringify(value, rounded, indent);
}

export function formatFigure(figure: Figure): string {
  const { name, value, unit, target, details } = figure;
  const bound = target && ("atLeast" in target ? `at least ${target.atLeast}` : `at most ${target.atMost}`);
  const verdict = bound ? `  ${meetsTarget(figure) ? "met" : "MISSED"}: ${bound}` : "";
  const lines = Object.entries(details).map(
    ([key, item]) => `\n    ${key}: ${toJson(item).replaceAll('"', "")}`,
  );
  return `${name}: ${toJson(value)} ${unit}${verdict}${lines.join("")}`;
}
