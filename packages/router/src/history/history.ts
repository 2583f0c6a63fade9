import type { RouteState } from '../types/location.ts';

/**
 * A list of entries with two marks: `at`, the current entry, and `shown`, the one whose page is
 * on view. They differ while the guards consider a move, and `restore` undoes a refused one.
 */
export abstract class History {
  protected at = 0;
  protected shown = 0;
  /** For each open layer that has an entry above the page's: what to call when that is left. */
  #holds: (() => void)[] = [];

  /** The current entry's path, query and hash. */
  abstract href(initial: string): string;
  abstract state(): RouteState | undefined;
  protected abstract store(href: string, state: RouteState | undefined, replace: boolean): void;
  /** Moves `at`. False if there is no such entry. */
  abstract move(delta: number): boolean | Promise<boolean>;

  /** An open layer's entry is given to the page that closes it. */
  write(href: string, state: RouteState | undefined, replace: boolean): void {
    this.store(href, state, replace || this.#holds.length > 0);
    this.shown = this.at;
  }

  async restore(): Promise<void> {
    if (this.at !== this.shown) await this.move(this.shown - this.at);
  }

  /** Adds an entry for a layer, at the page's own URL. */
  hold(onLeft: () => void): void {
    this.store(this.href(''), this.state(), false);
    this.shown = this.at;
    this.#holds.push(onLeft);
  }

  /** Steps back from a layer's entry, if it still has one. */
  unhold(onLeft: () => void): Promise<void> | undefined {
    if (!this.#holds.includes(onLeft)) return undefined;
    this.#holds = this.#holds.filter((other) => other !== onLeft);
    this.shown--;
    return this.restore();
  }

  /** For when a page has taken the layers' entry. */
  forgetHolds(): void {
    this.#holds = [];
  }

  /** Closes the layers that a move has left. True if that was all the move did. */
  release(): boolean {
    const held = this.#holds.length;
    while (this.#holds.length && this.at < this.shown) {
      this.shown--;
      this.#holds.pop()?.();
    }
    return held > 0 && this.at === this.shown;
  }
}
