import { type Diagnostic, formatDiagnostic } from '@esmx/import';
import { warn } from '../../report/log.ts';
import type { Loss } from '../../site/lineup.ts';
import { Blame, namedBy, type Suspect, type Verdict } from './blame.ts';
import type { Linked } from './candidate.ts';
import { promotedWith } from './companions.ts';
import { diagnose } from './diagnostics.ts';
import type { StoredModule } from './stored-module.ts';
import type { Pins } from './stores.ts';
import type { Swapper } from './swapper.ts';

const MOST_REMEMBERED = 20;

interface Aside extends Pick<Verdict, 'isSure'> {
  module: StoredModule;
  /** What was live with it. Only those can have been the real cause of its losses. */
  beside: Pins;
  /** Set once the site has left it. */
  problem?: Diagnostic;
}

/** Sets a live release aside when it keeps costing workers, for the last good one. */
export class Retreat {
  readonly #swapper: Swapper;
  readonly #blame = new Blame();
  /** What was live before, the latest first. */
  #history: Pins[];
  /** When each module last changed. */
  readonly #since = new Map<string, number>();
  /** By release. */
  readonly #aside = new Map<string, Aside>();
  readonly #pardoned = new Set<string>();

  /** `lastGood` is what served before this start. Behind it lies one step back in the store. */
  constructor(swapper: Swapper, lastGood: Pins) {
    this.#swapper = swapper;
    const previous: Pins = new Map();
    for (const [module, id] of swapper.live.pins) {
      const kept = module.pointer?.releases.find((each) => each.id === id);
      if (kept?.previous) previous.set(module, kept.previous);
      if (kept) this.#since.set(module.name, Date.parse(kept.published));
    }
    this.#history = [lastGood, previous];
  }

  /** Of the releases that their stores still have as current. */
  get problems(): Diagnostic[] {
    return [...this.#aside].flatMap(([id, { module, problem }]) =>
      problem && module.pointer?.current === id ? [problem] : [],
    );
  }

  isAside(id: string | undefined): boolean {
    return id !== undefined && this.#aside.has(id);
  }

  /** Lets every release be tried again. */
  pardon(): void {
    this.#aside.clear();
  }

  noteSwap(before: Linked, changed: string[]): void {
    if (changed.length === 0) return;
    this.#history = [before.pins, ...this.#history].slice(0, MOST_REMEMBERED);
    const left = [...before.pins].filter(([, id]) => this.isAside(id)).map(([{ name }]) => name);
    for (const name of changed) this.#since.set(name, left.includes(name) ? 0 : Date.now());
  }

  /** Whether a loss points to a release, so that another might not suffer it. */
  namesRelease(loss: Loss): boolean {
    return namedBy(loss, this.#suspects())?.release !== undefined;
  }

  async noteLoss(loss: Loss): Promise<void> {
    const verdict = this.#blame.add(loss, this.#suspects(), Date.now());
    const { pins } = this.#swapper.live;
    const [module, id] = [...pins].find(([{ name }]) => name === verdict?.module) ?? [];
    if (!verdict || !module || !id || this.isAside(id)) return;

    const about = { module: module.name, release: id };
    const problem = { ...diagnose.setAside(module.name, id, loss.account), about, isRefusal: true };
    const aside = { module, beside: pins, isSure: verdict.isSure };
    this.#aside.set(id, aside);
    const hasLeft = (await this.#goBack(module, id)) || (await this.#bar(verdict, loss));
    this.#aside.delete(id);
    if (!hasLeft) {
      return warn(
        `${module.name} ${id} keeps costing workers, and no earlier release can take its place.`,
        about,
      );
    }
    // An import that throws now may load later, and its trial can tell when.
    if (loss.failure) return warn(formatDiagnostic(problem), { ...about, code: problem.code });
    this.#pardonGuesses(module, id);
    this.#aside.set(id, { ...aside, problem });
  }

  #suspects(): Suspect[] {
    const { artifacts, pins } = this.#swapper.live;
    return artifacts.map((artifact) => {
      const { name } = artifact.server;
      const [, release] = [...pins].find(([module, id]) => module.name === name && id) ?? [];
      return { artifact, release, since: this.#since.get(name) ?? 0 };
    });
  }

  async #goBack(module: StoredModule, id: string): Promise<boolean> {
    // Newest first. A release that came after this one was left by a rollback, so is no good one.
    const listed = module.pointer?.releases.map((each) => each.id) ?? [];
    const unfit = new Set([id, ...listed.slice(0, Math.max(listed.indexOf(id), 0))]);
    const group = [module, ...promotedWith(module, this.#swapper.live.pins)];
    for (const past of this.#history) {
      const earlier = past.get(module);
      if (!past.has(module) || this.isAside(earlier) || unfit.has(earlier ?? '')) continue;
      unfit.add(earlier ?? '');
      // It may only link with what it served beside.
      const beside = new Map([...past].filter(([, each]) => !this.isAside(each)));
      const own = new Map(group.map((each) => [each, past.get(each)]));
      for (const changes of [own, beside]) {
        if (await this.#leave(module, id, changes)) return true;
      }
    }
    return false;
  }

  #leave(module: StoredModule, id: string, changes: Pins): Promise<boolean> {
    const wanted = (): Pins => (this.#swapper.live.pins.get(module) === id ? changes : new Map());
    return succeeds(this.#swapper.swapTo(wanted));
  }

  /** With nothing to go back to, code that needs no request to end a worker is not run at all. */
  async #bar({ module, isSure }: Verdict, { isInRequest, account }: Loss): Promise<boolean> {
    return isSure && !isInRequest && succeeds(this.#swapper.bar(module, `a ${account}`));
  }

  /** Releases that were only guessed at while the culprit was live get one more try each. */
  #pardonGuesses(culprit: StoredModule, release: string): void {
    for (const [id, { isSure, beside }] of this.#aside) {
      if (isSure || beside.get(culprit) !== release || this.#pardoned.has(id)) continue;
      this.#pardoned.add(id);
      this.#aside.delete(id);
    }
  }
}

function succeeds(work: Promise<void>): Promise<boolean> {
  return work.then(
    () => true,
    () => false,
  );
}
