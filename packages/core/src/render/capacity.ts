import { formatDiagnostic } from '@esmx/import';
import { warn } from '../report/log.ts';
import { diagnoseRequest } from '../report/request-diagnostics.ts';
import { Refusal } from './refusal.ts';

/** A section may hold this many places for each that is still free: alone, four in five. */
const PER_FREE_PLACE = 4;
const LOG_INTERVAL = 10_000;
/** Sections without a page in progress are forgotten beyond this many. */
const MOST_REMEMBERED = 100;

/** The pages under one first segment of the path, which as a rule are one team's. */
export interface Section {
  readonly path: string;
  open: number;
}

/**
 * Counts the pages in progress. No section can take all the places, so a team whose back end hangs
 * leaves room for the others' pages.
 */
export class Capacity {
  readonly #places: number;
  readonly #sections = new Map<string, Section>();
  #open = 0;
  #loggedAt = -Infinity;
  #unlogged = 0;

  constructor(places: number) {
    this.#places = places;
  }

  /** A stage is one section, whatever its paths. */
  sectionOf(url: unknown, stage?: string): Section {
    const path = stage
      ? `the stage ${stage}`
      : (typeof url === 'string' && /^\/[^/?#]{0,100}/.exec(url)?.[0]) || '/';
    return this.#sections.get(path) ?? { path, open: 0 };
  }

  hasRoom({ open }: Section): boolean {
    return open < PER_FREE_PLACE * (this.#places - this.#open);
  }

  /** Takes a place, or throws a 503. */
  enter(section: Section): void {
    if (!this.hasRoom(section)) throw this.#refuse(section);
    if (section.open++ === 0) this.#sections.set(section.path, section);
    this.#open++;
  }

  leave(section: Section): void {
    section.open--;
    this.#open--;
    if (section.open === 0 && this.#sections.size > MOST_REMEMBERED) {
      this.#sections.delete(section.path);
    }
  }

  /** A line for each refusal would add to the load. */
  #refuse({ path, open }: Section): Refusal {
    const diagnostic = diagnoseRequest.overloaded(this.#open, path, open);
    this.#unlogged++;
    if (performance.now() - this.#loggedAt >= LOG_INTERVAL) {
      warn(
        `${formatDiagnostic(diagnostic)}\n  Refused since the last such line: ${this.#unlogged}`,
        { code: diagnostic.code },
      );
      this.#loggedAt = performance.now();
      this.#unlogged = 0;
    }
    return new Refusal(diagnostic, 503);
  }
}
