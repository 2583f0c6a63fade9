import { formatDiagnostic } from '@esmx/import';
import { warn } from '../report/log.ts';
import { diagnoseRequest } from '../report/request-diagnostics.ts';
import { Refusal } from './refusal.ts';

/** A section may hold this many places for each that is still free: alone, four in five. */
const PER_FREE_PLACE = 4;
const LOG_INTERVAL = 10_000;

/** The first segment of a URL's path, which as a rule is one team's. */
export function sectionOf(url: unknown): string {
  return (typeof url === 'string' && /^\/[^/?#]{0,100}/.exec(url)?.[0]) || '/';
}

/**
 * Counts the pages in progress. No section can take all the places, so a team whose back end hangs
 * leaves room for the others' pages.
 */
export class Capacity {
  readonly #places: number;
  readonly #bySection = new Map<string, number>();
  #open = 0;
  #loggedAt = -Infinity;
  #unlogged = 0;

  constructor(places: number) {
    this.#places = places;
  }

  /** Takes a place, or throws a 503. */
  enter(section: string): void {
    const own = this.#bySection.get(section) ?? 0;
    if (own >= PER_FREE_PLACE * (this.#places - this.#open)) throw this.#refuse(section, own);
    this.#bySection.set(section, own + 1);
    this.#open++;
  }

  leave(section: string): void {
    const own = this.#bySection.get(section) as number;
    if (own > 1) this.#bySection.set(section, own - 1);
    else this.#bySection.delete(section);
    this.#open--;
  }

  /** A line for each refusal would add to the load. */
  #refuse(section: string, own: number): Refusal {
    const diagnostic = diagnoseRequest.overloaded(this.#open, section, own);
    this.#unlogged++;
    if (performance.now() - this.#loggedAt >= LOG_INTERVAL) {
      warn(
        `${formatDiagnostic(diagnostic)}\n  Refused since the last such line: ${this.#unlogged}`,
      );
      this.#loggedAt = performance.now();
      this.#unlogged = 0;
    }
    return new Refusal(diagnostic, 503);
  }
}
