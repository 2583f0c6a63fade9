import { EsmxError } from '@esmx/import';
import type { TrialOptions } from '../../module/settings.ts';
import { warn } from '../../report/log.ts';
import { STEP_TIMEOUT } from '../../site/held-site.ts';
import { type Failure, SEVERITIES, type Step } from '../../site/lineup.ts';
import { isOverwritten } from '../../site/steps.ts';
import { type Linked, lineupOf } from './candidate.ts';
import { diagnose } from './diagnostics.ts';
import { defaultMemory, TrialProcess, type TrialSetup } from './trial-process.ts';

/** A refusal by a trial or by a serving process, which may turn out otherwise another time. */
export class StepFailed extends EsmxError {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(diagnose.stepFailed(failure));
    this.failure = failure;
  }
}

type IsExcused = (failure: Failure) => boolean | Promise<boolean>;

function isNoWorse(failure: Failure, before: Failure | undefined): boolean {
  // A live site that was merely slow just now says nothing of a candidate that throws.
  if (!before || (before.isLate && !failure.isLate)) return false;
  return SEVERITIES.indexOf(failure.severity) <= SEVERITIES.indexOf(before.severity);
}

/** Tries sites in processes of their own. It knows nothing of stores, nor of what a site is for. */
export class Trials {
  readonly #setup: TrialSetup;
  readonly #open = new Set<TrialProcess>();

  constructor(hub: Pick<TrialSetup, 'root' | 'options'>, limits: TrialOptions = {}) {
    const { timeout = STEP_TIMEOUT, memory = defaultMemory() } = limits;
    this.#setup = { ...hub, timeout, memory };
  }

  /** Throws the first failure that is not excused, and gives those that are. */
  run(candidate: Linked, steps: Step[], isExcused: IsExcused = () => false): Promise<Failure[]> {
    return this.#using(candidate, steps, async (trial) => {
      const excused: Failure[] = [];
      for (const step of steps) {
        const failure = await trial.take(step);
        if (!failure) continue;
        if (!(await isExcused(failure))) throw new StepFailed(failure);
        excused.push(failure);
      }
      return excused;
    });
  }

  /** As `run`, where what fails as badly on the live site does not count against the candidate. */
  compare(candidate: Linked, steps: Step[], live: Linked): Promise<Failure[]> {
    const isComparable = !candidate.artifacts.some(({ server }) =>
      isOverwritten(candidate.site, live.site, server.name),
    );
    return this.#using(live, steps, (baseline) =>
      this.run(candidate, steps, async (failure) => {
        const { kind, module, name, problem } = failure;
        const known = kind === 'page' ? undefined : this.#knownVerdict(failure, live);
        if (known !== undefined) return known;
        // An import that only throws is safe to leave to the serving process, which judges again.
        if (!isComparable) return kind !== 'page';
        const isOld = isNoWorse(failure, await baseline.take({ kind, module, name }));
        if (isOld && kind === 'page') {
          warn(`"${name}" fails on the live site too, so it does not count: ${problem}`);
        }
        return isOld;
      }),
    );
  }

  close(): void {
    for (const trial of this.#open) trial.close();
  }

  /** Whether a failed import is excused, where that can be told without trying the live site. */
  #knownVerdict(failure: Failure, live: Linked): boolean | undefined {
    const flaw = live.flaws.find(({ name }) => name === failure.name);
    if (flaw || failure.severity === 'fatal') return isNoWorse(failure, flaw);
    // A program that embeds the hub may have set globals which the trial's process lacks.
    if (this.#setup.options) return undefined;
    const isLoaded = failure.kind === 'entry' || failure.module in lineupOf(live).releases;
    return isLoaded ? false : undefined;
  }

  async #using<T>(
    site: Linked,
    steps: Step[],
    use: (trial: TrialProcess) => Promise<T>,
  ): Promise<T> {
    const hasPages = steps.some(({ kind }) => kind === 'page');
    const trial = new TrialProcess({ ...this.#setup, hasPages }, lineupOf(site));
    this.#open.add(trial);
    try {
      return await use(trial);
    } finally {
      this.#open.delete(trial);
      trial.close();
    }
  }
}
