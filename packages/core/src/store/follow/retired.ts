import { warn } from '../../operate/log.ts';
import { isWorker, tellPrimary } from '../../operate/worker.ts';
import type { Site } from '../../site/site.ts';

/** Code takes two or three times its size in memory. What it allocates is unknown, hence a count. */
const MOST_BYTES = 8 * 1024 * 1024;
const MOST_SITES = 25;

/** Counts the server code loaded since the start. Only a new process frees it. */
export class Retired {
  #bytes = 0;
  #sites = 0;
  #isTooMuch = false;

  add({ composition }: Site, modules: Iterable<string>): void {
    for (const name of modules) {
      const files = Object.values(composition.modules.get(name)?.server.files ?? {});
      this.#bytes += files.reduce((sum, { size }) => sum + size, 0);
    }
    if (this.#isTooMuch || (++this.#sites < MOST_SITES && this.#bytes < MOST_BYTES)) return;
    this.#isTooMuch = true;
    if (isWorker) tellPrimary('recycle');
    else warn('Replaced releases stay in memory. Restart now and then, or run with --workers.');
  }
}
