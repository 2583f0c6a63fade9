import type { Site } from '../../site/site.ts';

/** Code takes two or three times its size in memory. What it allocates is unknown, hence a count. */
const MOST_BYTES = 8 * 1024 * 1024;
const MOST_SITES = 25;

/** Counts the server code loaded since the start. Only a new process frees it. */
export class Retired {
  #bytes = 0;
  #sites = 0;
  #onTooMuch: (() => void) | undefined;

  constructor(onTooMuch: () => void) {
    this.#onTooMuch = onTooMuch;
  }

  add({ composition }: Site, modules: Iterable<string>): void {
    for (const name of modules) {
      const files = Object.values(composition.modules.get(name)?.server.files ?? {});
      this.#bytes += files.reduce((sum, { size }) => sum + size, 0);
    }
    if (++this.#sites < MOST_SITES && this.#bytes < MOST_BYTES) return;
    this.#onTooMuch?.();
    this.#onTooMuch = undefined;
  }
}
