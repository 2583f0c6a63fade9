import { type Diagnostic, formatDiagnostic } from '@esmx/import';
import { log, warn } from '../../report/log.ts';
import { shareOf } from '../../site/lots.ts';
import type { StageNotice } from '../../site/stages.ts';
import { type Candidate, releasesOf } from './candidate.ts';

/** Says where each module of the live site comes from, or only those of `changed`. */
export function announceLive({ artifacts, pins }: Candidate, changed?: string[]): void {
  const releases = releasesOf(pins);
  for (const { name, version } of artifacts.map(({ server }) => server)) {
    const source = Object.hasOwn(releases, name) ? `release ${releases[name]}` : 'local build';
    if (changed?.includes(name) ?? true) log(`Live: ${name} ${version}, ${source}`);
  }
}

/** Nothing for one that is being tried. */
function accountOf({ name, lots, releases, isTried, problems }: StageNotice): string | undefined {
  if (!isTried) return undefined;
  if (problems.length > 0) {
    const heading = `Stage ${name} is closed, and its visitors get the live site.`;
    return [heading, ...problems.map(formatDiagnostic)].join('\n');
  }
  const audience = lots.length > 0 ? `${shareOf(lots)}% of visitors` : 'previews';
  const held = Object.entries(releases).map(([module, id]) => `${module} ${id}`);
  return `Stage ${name} is open to ${audience}: ${held.join(', ')}`;
}

/** Says what has changed about the stages. */
export function announceStages(before: StageNotice[], after: StageNotice[]): void {
  for (const { name, digest } of before) {
    if (!after.some((each) => each.digest === digest)) log(`Stage ${name} has ended.`);
  }
  const known = before.map(accountOf);
  for (const notice of after) {
    const account = accountOf(notice);
    if (account && !known.includes(account)) (notice.problems.length > 0 ? warn : log)(account);
  }
}

/** Logs a problem when it appears, and not on every poll while it lasts. */
export class ProblemLog {
  readonly #heading: string;
  readonly #allClear: string;
  #standing = new Map<string, Diagnostic>();

  constructor(heading: string, allClear: string) {
    this.#heading = heading;
    this.#allClear = allClear;
  }

  get problems(): Diagnostic[] {
    return [...this.#standing.values()];
  }

  /** `repeat` logs the known ones too, for someone who has just asked. */
  replace(problems: Diagnostic[], { repeat }: { repeat: boolean }): void {
    const found = new Map(problems.map((problem) => [formatDiagnostic(problem), problem]));
    for (const [text, problem] of found) {
      const heading =
        problem.code === 'SET_ASIDE' ? 'A LIVE RELEASE WAS SET ASIDE.' : this.#heading;
      if (repeat || !this.#standing.has(text)) warn(`${heading}\n${text}`);
    }
    if (this.#standing.size > 0 && found.size === 0) log(this.#allClear);
    this.#standing = found;
  }
}
