import type { RouteState } from '../types/location.ts';
import type { LayerEntries } from './layer-entries.ts';

/**
 * A list of entries with two marks: `at`, the current entry, and `shown`, the one whose page is
 * on view. They differ while the guards consider a move, and `restore` undoes a refused one.
 */
export abstract class History {
  at = 0;
  shown = 0;
  /** Set by the first layer that opens. */
  declare layers?: LayerEntries;

  /** The current entry's path, query and hash. */
  abstract href(initial: string): string;
  abstract state(): RouteState | undefined;
  abstract store(href: string, state: RouteState | undefined, replace: boolean): void;
  /** Moves `at`. False if there is no such entry. */
  abstract move(delta: number): boolean | Promise<boolean>;

  /** An open layer's entry is given to the page that closes it. */
  write(href: string, state: RouteState | undefined, replace: boolean): void {
    this.store(href, state, replace || this.layers?.isEmpty === false);
    this.shown = this.at;
  }

  async restore(): Promise<void> {
    if (this.at !== this.shown) await this.move(this.shown - this.at);
  }
}
