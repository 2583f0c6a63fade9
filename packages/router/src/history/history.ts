import type { RouteState } from '../types/location.ts';

/**
 * A list of entries with two marks: `at`, the current entry, and `shown`, the one whose page is
 * on view. They differ while the guards consider a move, and `restore` undoes a refused one.
 */
export abstract class History {
  at = 0;
  shown = 0;
  /** Open layers, each with an entry of its own above the page's. Called when it is left. */
  readonly holds: (() => void)[] = [];
  /** Hears of moves that the router did not ask for. */
  onMove?: () => void;

  /** The current entry's path, query and hash. */
  abstract href(initial: string): string;
  abstract state(): RouteState | undefined;
  protected abstract store(href: string, state: RouteState | undefined, replace: boolean): void;
  /** Moves `at`. False if there is no such entry. */
  abstract move(delta: number): boolean | Promise<boolean>;

  write(href: string, state: RouteState | undefined, replace: boolean): void {
    this.store(href, state, replace);
    this.shown = this.at;
  }

  async restore(): Promise<void> {
    if (this.at !== this.shown) await this.move(this.shown - this.at);
  }

  /** Closes the layers that a move has left. True if that was all the move did. */
  release(): boolean {
    const held = this.holds.length;
    while (this.holds.length && this.at < this.shown) {
      this.shown--;
      this.holds.pop()?.();
    }
    return held > 0 && this.at === this.shown;
  }
}
