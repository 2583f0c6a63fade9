import { executionAsyncResource } from 'node:async_hooks';

const kept: object[] = [];

/**
 * A full collection that finds no tick alive drops the shape of their objects, and from then on
 * Node 20 makes each in a way that takes thrice as long. A response takes about ten ticks.
 */
export function keepTickShape(): void {
  process.nextTick(() => {
    kept[0] ??= executionAsyncResource();
  });
}
