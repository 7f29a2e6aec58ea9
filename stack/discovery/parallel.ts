import pLimit from "p-limit";

/** Enough to hide a provider's latency. Keeping to its rate is the chain reader's job. */
const width = 10;

export async function mapInParallel<Item, Result>(
  items: Item[],
  ask: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const limit = pLimit(width);
  try {
    return await Promise.all(items.map((item) => limit(ask, item)));
  } finally {
    limit.clearQueue();
  }
}

export function inChunks<Item>(items: Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
