/** Of durations, in milliseconds. */
export interface Spread {
  median: number;
  p95: number;
  samples: number;
}

/** By nearest rank, so the result is always a value that was measured. */
export function percentile(values: readonly number[], rank: number): number {
  const value = values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil((rank * values.length) / 100) - 1)];
  if (value === undefined) throw new Error("There are no samples");
  return value;
}

export function spreadOf(values: readonly number[]): Spread {
  return { median: percentile(values, 50), p95: percentile(values, 95), samples: values.length };
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return range(Math.ceil(items.length / size)).map((index) => items.slice(index * size, (index + 1) * size));
}
