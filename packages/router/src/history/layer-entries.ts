import type { History } from './history.ts';

/** The entries that open layers have above the page's own, so that Back closes them one by one. */
export class LayerEntries {
  readonly #history: History;
  /** For each entry, what to call when it is left. */
  #held: (() => void)[] = [];

  constructor(history: History) {
    this.#history = history;
  }

  get isEmpty(): boolean {
    return this.#held.length === 0;
  }

  /** Adds an entry, at the page's own URL. */
  hold(onLeft: () => void): void {
    const history = this.#history;
    history.store(history.href(''), history.state(), false);
    history.shown = history.at;
    this.#held.push(onLeft);
  }

  /** Steps back from a layer's entry, if it still has one. */
  unhold(onLeft: () => void): Promise<void> | undefined {
    if (!this.#held.includes(onLeft)) return undefined;
    this.#held = this.#held.filter((other) => other !== onLeft);
    this.#history.shown--;
    return this.#history.restore();
  }

  /** For when a page has taken the layers' entry. */
  forget(): void {
    this.#held = [];
  }

  /** Closes the layers that a move has left. True if that was all the move did. */
  release(): boolean {
    if (this.isEmpty) return false;
    const history = this.#history;
    while (!this.isEmpty && history.at < history.shown) {
      history.shown--;
      this.#held.pop()?.();
    }
    return history.at === history.shown;
  }
}
