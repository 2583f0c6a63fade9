import { type Diagnostic, formatDiagnostic } from '@esmx/import';
import { log, warn } from '../../report/log.ts';
import type { Origin } from '../../report/origin.ts';
import { recordRefusal } from '../../report/release-events.ts';
import { shareOf } from '../../site/lots.ts';
import type { StageNotice } from '../../site/stages.ts';
import { type Candidate, releasesOf } from './candidate.ts';

/** A diagnostic about one release. Its own `module` may be another, which that release would break. */
export interface Problem extends Diagnostic {
  about?: Origin;
  /** Whether that release does not serve because of it. */
  isRefusal?: boolean;
}

/** Says where each module of the live site comes from, or only those of `changed`. */
export function announceLive({ artifacts, pins }: Candidate, changed?: string[]): void {
  const releases = releasesOf(pins);
  for (const { name, version } of artifacts.map(({ server }) => server)) {
    const release = Object.hasOwn(releases, name) ? releases[name] : undefined;
    const text = `Live: ${name} ${version}, ${release ? `release ${release}` : 'local build'}`;
    if (changed?.includes(name) ?? true) log(text, { module: name, release });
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

/** The releases that a problem names, or else all of the stage's: they stand or fall together. */
function announceClosed(text: string, { name, releases }: StageNotice, problem: Diagnostic): void {
  const all = Object.entries(releases).map(([module, release]) => ({
    module,
    release,
    stage: name,
  }));
  const named = all.filter(({ module }) => module === problem.module);
  const refused = named.length > 0 ? named : all;
  warn(text, { ...(refused.length === 1 && refused[0]), stage: name, code: problem.code });
  for (const origin of refused) recordRefusal(origin, problem);
}

/** Says what has changed about the stages. */
export function announceStages(before: StageNotice[], after: StageNotice[]): void {
  for (const { name, digest } of before) {
    if (!after.some((each) => each.digest === digest))
      log(`Stage ${name} has ended.`, { stage: name });
  }
  const known = before.map(accountOf);
  for (const notice of after) {
    const account = accountOf(notice);
    if (!account || known.includes(account)) continue;
    const [problem] = notice.problems;
    if (problem) announceClosed(account, notice, problem);
    else log(account, { stage: notice.name });
  }
}

/** Logs a problem when it appears, and not on every poll while it lasts. */
export class ProblemLog {
  readonly #heading: string;
  readonly #allClear: string;
  #standing = new Map<string, Problem>();

  constructor(heading: string, allClear: string) {
    this.#heading = heading;
    this.#allClear = allClear;
  }

  get problems(): Diagnostic[] {
    return [...this.#standing.values()];
  }

  /** `repeat` logs the known ones too, for someone who has just asked. */
  replace(problems: Problem[], { repeat }: { repeat: boolean }): void {
    const found = new Map(problems.map((problem) => [formatDiagnostic(problem), problem]));
    for (const [text, problem] of found) {
      const heading =
        problem.code === 'SET_ASIDE' ? 'A LIVE RELEASE WAS SET ASIDE.' : this.#heading;
      const { about = { module: problem.module }, code } = problem;
      if (repeat || !this.#standing.has(text)) warn(`${heading}\n${text}`, { ...about, code });
    }
    this.#recordRefusals(problems);
    if (this.#standing.size > 0 && found.size === 0) log(this.#allClear);
    this.#standing = found;
  }

  /** Each release once, however many problems it has and however often it is tried. */
  #recordRefusals(problems: Problem[]): void {
    const known = [...this.#standing.values()].filter(({ isRefusal }) => isRefusal);
    const counted = new Set(known.map(({ about }) => about?.release));
    for (const problem of problems) {
      if (!problem.isRefusal || !problem.about || counted.has(problem.about.release)) continue;
      counted.add(problem.about.release);
      recordRefusal(problem.about, problem);
    }
  }
}
