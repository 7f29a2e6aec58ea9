/**
 * The first `limit` blocks after `from` at which a value changed, by bisection. It misses a change that was
 * undone between two of the blocks that it asks about.
 */
export async function findChanges<Value>(
  valueAt: (block: number) => Promise<Value>,
  from: number,
  to: number,
  limit: number,
): Promise<{ block: number; value: Value }[]> {
  type Reading = { block: number; value: Value };
  const read = async (block: number): Promise<Reading> => ({ block, value: await valueAt(block) });
  const changes: Reading[] = [];

  async function search(before: Reading, after: Reading): Promise<void> {
    if (String(before.value) === String(after.value) || changes.length >= limit) return;
    if (after.block - before.block <= 1) return void changes.push(after);
    const middle = await read(Math.floor((before.block + after.block) / 2));
    await search(before, middle);
    await search(middle, after);
  }
  await search(...(await Promise.all([read(from), read(to)])));
  return changes;
}
