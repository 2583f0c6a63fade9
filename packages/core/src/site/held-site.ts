import { swapTimings } from '../report/channels.ts';
import type { Change, Failure, Lineup, Outcome, SiteHolder, Step } from './lineup.ts';
import type { Site } from './site.ts';
import { HeldStages, type StagedLineup } from './stages.ts';
import { importSteps, isKept, isOverwritten, siteOf, takeImport } from './steps.ts';

export const STEP_TIMEOUT = 10_000;

interface Loaded {
  site: Site;
  lineup: Lineup;
}

/** The site that this process serves. What it is given has passed its trial elsewhere. */
export class HeldSite implements SiteHolder {
  readonly stages = new HeldStages((staged) => this.#loadStage(staged));
  readonly #timeout: number;
  /** By module, how many of its imports have failed here. */
  readonly #attempts = new Map<string, number>();
  #live: Loaded | undefined;
  #next: (Loaded & Pick<Change, 'swap'>) | undefined;

  /** A top-level `await` may never end. A process that serves is busier than a trial's, though. */
  constructor(trialTimeout = 0) {
    this.#timeout = Math.max(trialTimeout, STEP_TIMEOUT);
  }

  get live(): Loaded | undefined {
    return this.#live;
  }

  async adopt(change: Change): Promise<Outcome> {
    const outcome = await this.load(change);
    this.show();
    return outcome;
  }

  /** The first half of a swap, after which the second cannot fail. */
  async load({ lineup, modules, isLenient, swap }: Change): Promise<Outcome> {
    this.#next = undefined;
    const site = siteOf(lineup, new Map(this.#attempts));
    const flaws: Failure[] = [];
    const steps = importSteps(site, modules, lineup.flaws);
    for (const step of steps) {
      const failure = await this.#take(site, step);
      if (!failure) continue;
      this.#spoil([step.module]);
      if (step.kind === 'export' && (isLenient || (await this.#isOld(step, { site, lineup })))) {
        flaws.push(failure);
        continue;
      }
      this.#spoil(modules.filter((module) => !isKept(site, this.#live?.site, module)));
      return { flaws, refusal: failure };
    }
    // What threw in the trial and has loaded here is no flaw.
    const untried = lineup.flaws.filter(({ name }) => !steps.some((step) => step.name === name));
    this.#next = { site, lineup: { ...lineup, flaws: [...untried, ...flaws] }, swap };
    return { flaws };
  }

  /** Gives new requests the site that was last loaded. */
  show(): void {
    if (!this.#next) return;
    const { site, lineup, swap } = this.#next;
    this.#live = { site, lineup };
    this.#next = undefined;
    if (!swap) return;
    const duration = performance.timeOrigin + performance.now() - swap.began;
    swapTimings.publish({ duration, changed: swap.changed, releases: lineup.releases });
  }

  /** With the same attempts as the live site, so that it shares every module that it can. */
  async #loadStage({ lineup, modules }: StagedLineup): Promise<Site | Failure> {
    const site = siteOf(lineup, new Map(this.#attempts));
    for (const step of importSteps(site, modules, lineup.flaws)) {
      const failure = await this.#take(site, step);
      if (!failure) continue;
      if (step.kind !== 'export' || !(await this.#isOld(step, { site, lineup }))) return failure;
    }
    return site;
  }

  /** An export that fails in the live site too must not hold up other teams' releases. */
  async #isOld(step: Step, next: Loaded): Promise<boolean> {
    const live = this.#live;
    if ((live ?? next).lineup.flaws.some(({ name }) => name === step.name)) return true;
    if (!live || isOverwritten(next.site, live.site, step.module)) return false;
    return (await this.#take(live.site, step))?.severity === 'failed';
  }

  #spoil(modules: string[]): void {
    for (const name of modules) this.#attempts.set(name, (this.#attempts.get(name) ?? 0) + 1);
  }

  #take(site: Site, step: Step): Promise<Failure | undefined> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<Failure>((resolve) => {
      const problem = `it did not finish within ${this.#timeout} ms.`;
      timer = setTimeout(resolve, this.#timeout, { ...step, severity: 'failed', problem });
    });
    return Promise.race([takeImport(site, step), late]).finally(() => clearTimeout(timer));
  }
}
