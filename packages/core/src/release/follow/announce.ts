import { type Diagnostic, formatDiagnostic } from '@esmx/import';
import { log, warn } from '../../report/log.ts';
import { type Candidate, releasesOf } from './candidate.ts';

/** Says where each module of the live site comes from, or only those of `changed`. */
export function announceLive({ artifacts, pins }: Candidate, changed?: string[]): void {
  const releases = releasesOf(pins);
  for (const { name, version } of artifacts.map(({ server }) => server)) {
    const source = Object.hasOwn(releases, name) ? `release ${releases[name]}` : 'local build';
    if (changed?.includes(name) ?? true) log(`Live: ${name} ${version}, ${source}`);
  }
}

function headingOf({ code }: Diagnostic): string {
  return code === 'SET_ASIDE' ? 'A LIVE RELEASE WAS SET ASIDE.' : 'The live site stays as it is.';
}

/** Logs a problem when it appears, and not on every poll while it lasts. */
export class ProblemLog {
  #standing = new Map<string, Diagnostic>();

  get problems(): Diagnostic[] {
    return [...this.#standing.values()];
  }

  /** `repeat` logs the known ones too, for someone who has just asked. */
  replace(problems: Diagnostic[], { repeat }: { repeat: boolean }): void {
    const found = new Map(problems.map((problem) => [formatDiagnostic(problem), problem]));
    for (const [text, problem] of found) {
      if (repeat || !this.#standing.has(text)) warn(`${headingOf(problem)}\n${text}`);
    }
    if (this.#standing.size > 0 && found.size === 0) log('The site is up to date again.');
    this.#standing = found;
  }
}
