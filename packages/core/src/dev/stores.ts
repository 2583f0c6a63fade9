import { EsmxError } from '@esmx/import';
import { problemsOf } from '../release/diagnostics.ts';
import { releasesOf } from '../release/follow/candidate.ts';
import type { Pins, Stores } from '../release/follow/stores.ts';
import { warn } from '../report/log.ts';
import type { BuiltModule, Link } from '../site/links.ts';

/** The stored modules of a dev session. */
export class DevStores {
  readonly #stores: Stores;
  #pins: Pins = new Map();
  #hasWarned = false;

  constructor(stores: Stores) {
    this.#stores = stores;
  }

  get releases(): Record<string, string> {
    return releasesOf(this.#pins);
  }

  open(link: Link): Promise<BuiltModule | undefined> {
    const pins = this.#pins;
    return this.#stores.open(
      link,
      async (module) => {
        // Pinned first, so that a store which is down now is watched all the same.
        pins.set(module, undefined);
        const id = await this.#stores.newest(module, 'dev', (error) => this.#warn(error));
        return pins.set(module, id).get(module);
      },
      false,
    );
  }

  /** Notes the releases in use, for working with the store out of reach. */
  remember(): Promise<void> {
    return this.#stores.remember(this.#pins, 'dev');
  }

  /** Calls `onChange` once a pointer has moved, unless `forget` comes first. */
  watch(onChange: () => void): void {
    const { pollInterval } = this.#stores;
    const pins = this.#pins;
    const poll = async (): Promise<void> => {
      if (pins !== this.#pins) return;
      const moved = await Promise.all(
        [...pins].map(async ([module, id]) => (await module.refresh().catch(() => id)) !== id),
      );
      if (pins === this.#pins && moved.includes(true)) onChange();
      else setTimeout(poll, pollInterval).unref();
    };
    if (pollInterval > 0 && pins.size > 0) setTimeout(poll, pollInterval).unref();
  }

  /** Ends one opening of the project. */
  forget(): void {
    this.#pins = new Map();
    this.#hasWarned = false;
  }

  #warn(error: unknown): void {
    const { message } = new EsmxError(problemsOf(error));
    if (!this.#hasWarned) warn(`Using the releases that were last downloaded.\n${message}`);
    this.#hasWarned = true;
  }
}
