/** Works on a few items at a time. After a failure it starts no more, and lets the rest end. */
export async function inBatches<T>(
  items: readonly T[],
  work: (item: T) => Promise<unknown>,
  atOnce = 8,
): Promise<void> {
  const failures = new Map<number, unknown>();
  const queue = items.entries();
  const take = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failures.size > 0) return;
      await work(item).catch((error) => failures.set(index, error));
    }
  };
  await Promise.all(Array.from({ length: atOnce }, take));
  // The first in order, so that the same fault gives the same message each time.
  if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
}
