import type { RouteState } from '../types/location.ts';
import { History } from './history.ts';

export class MemoryHistory extends History {
  readonly #entries: [href: string, state?: RouteState][] = [];

  href(initial: string): string {
    return this.#entries[this.at]?.[0] ?? initial;
  }

  state(): RouteState | undefined {
    return this.#entries[this.at]?.[1];
  }

  store(href: string, state: RouteState | undefined, replace: boolean): void {
    if (!replace && this.#entries.length) this.#entries.length = ++this.at;
    this.#entries[this.at] = [href, state];
  }

  move(delta: number): boolean {
    const exists = !!this.#entries[this.at + delta];
    if (exists) this.at += delta;
    return exists;
  }
}
