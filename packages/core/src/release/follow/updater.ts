import type { Diagnostic } from '@esmx/import';
import { diagnose, problemsOf } from '../diagnostics.ts';
import { WITHDRAWN } from '../format.ts';
import type { Problem } from './announce.ts';
import { updateAttempts } from './choice.ts';
import { type Offer, withCompanions } from './companions.ts';
import type { Pins } from './stores.ts';
import { now, type Swapper } from './swapper.ts';
import { StepFailed } from './trial.ts';

interface Refusal {
  error: unknown;
  /** Counts the times that it was really tried, and not those that it backed off. */
  tries: number;
}

/** Each round has a trial's process running, or two. */
const MOST_ROUNDS = 3;

/** Takes what it can of the stores' current releases, and knows what stands in the way of the rest. */
export class Updater {
  readonly #swapper: Swapper;
  readonly #isAside: (id: string) => boolean;
  /** These two are by release. */
  readonly #refusals = new Map<string, Refusal>();
  readonly #underway = new Map<string, Promise<void>>();
  #offered = '';
  #storeProblems: Diagnostic[] = [];
  #began = now();

  constructor(swapper: Swapper, isAside: (id: string) => boolean) {
    this.#swapper = swapper;
    this.#isAside = isAside;
  }

  get problems(): Problem[] {
    const refused = this.#offers().flatMap(([{ name }, id]) => {
      const refusal = this.#refusals.get(id);
      return (refusal ? problemsOf(refusal.error) : []).map((problem) => ({
        ...problem,
        cause: `Refused ${name} ${id}. ${problem.cause}`,
        about: { module: name, release: id },
        isRefusal: true,
      }));
    });
    const downgrades = [...this.#swapper.followed.keys()].flatMap(({ refusal }) => refusal ?? []);
    return [...this.#storeProblems, ...downgrades, ...refused];
  }

  get tries(): Record<string, number> {
    return Object.fromEntries([...this.#refusals].map(([id, { tries }]) => [id, tries]));
  }

  isRefused(id: string): boolean {
    return this.#refusals.has(id) || this.#isAside(id);
  }

  /** Notes a refusal that was made elsewhere. */
  refuse(id: string, error: unknown): void {
    const last = this.#refusals.get(id) ?? { error: undefined, tries: 0 };
    if (last.error !== error) this.#refusals.set(id, { error, tries: last.tries + 1 });
  }

  /** Reads the stores' pointers. It never rejects. */
  async look(): Promise<void> {
    this.#began = now();
    const found = await Promise.all(
      [...this.#swapper.live.pins].map(async ([module, live]) => {
        try {
          await module.refresh();
          const isGone = !module.pointer && live;
          return isGone ? [diagnose.notInStore(module.name, module.store)] : [];
        } catch (error) {
          return problemsOf(error);
        }
      }),
    );
    this.#storeProblems = found.flat();
    const ids = this.#offers().map(([, id]) => id);
    for (const id of this.#refusals.keys()) if (!ids.includes(id)) this.#refusals.delete(id);
    // A release that is withdrawn and published again gets a new trial at once.
    if (ids.join() !== this.#offered) this.#swapper.forget();
    this.#offered = ids.join();
  }

  /** Tries the offers that no trial has refused. They never wait for those that one has. */
  takeNew(): Promise<void> {
    return this.#start(this.#idleOffers().filter(([, id]) => !this.#hasFailedTrial(id)));
  }

  /** Tries the others again, as far as it is time to, with any that they may need. */
  async retry(): Promise<void> {
    const offers = this.#idleOffers();
    const failed = offers.filter(([, id]) => this.#hasFailedTrial(id));
    await this.#start(offers, failed);
  }

  /** Tries all offers at once, and the local builds. Gives what is wrong with the latter. */
  async takeAll(): Promise<Diagnostic[]> {
    this.#swapper.forget();
    const offers = this.#offers();
    if (offers.length === 0) return this.#attempt([], new Map());
    await this.#round(offers);
    return [];
  }

  /** Waits for the new offers that are being tried. */
  async settled(): Promise<void> {
    const fresh = [...this.#underway].filter(([id]) => !this.#hasFailedTrial(id));
    await Promise.all(fresh.map(([, round]) => round));
  }

  #offers(): Offer[] {
    return [...this.#swapper.followed].flatMap(([module, live]): Offer[] => {
      const id = module.pointer?.current;
      if (!id || id === (live ?? WITHDRAWN)) return [];
      return this.#whole([[module, id]]).some(([, each]) => this.#isAside(each))
        ? []
        : [[module, id]];
    });
  }

  /** What was made current together goes live together, or not at all. */
  #whole(offers: readonly Offer[]): Offer[] {
    return withCompanions(offers, this.#swapper.followed);
  }

  #idleOffers(): Offer[] {
    return this.#offers().filter(([, id]) => !this.#underway.has(id));
  }

  #hasFailedTrial(id: string): boolean {
    return this.#refusals.get(id)?.error instanceof StepFailed;
  }

  /** Until the round ends, no other is started for those that it has `claimed`. */
  async #start(offers: Offer[], claimed: Offer[] = offers): Promise<void> {
    if (claimed.length === 0 || new Set(this.#underway.values()).size >= MOST_ROUNDS) return;
    const round = this.#round(offers);
    for (const [, id] of claimed) this.#underway.set(id, round);
    await round;
    for (const [, id] of claimed) this.#underway.delete(id);
  }

  async #round(offers: Offer[]): Promise<void> {
    // Kept back to the end, as one that is refused alone may yet go live with another.
    const errors = new Map<string, unknown>();
    const attempts = updateAttempts<Offer, Diagnostic>(
      offers,
      ({ module }, [{ name }]) => module === name,
    );
    let step = attempts.next();
    while (!step.done) step = attempts.next(await this.#attempt(step.value, errors));
    for (const [, id] of this.#offers()) if (errors.has(id)) this.refuse(id, errors.get(id));
  }

  async #attempt(offers: readonly Offer[], errors: Map<string, unknown>): Promise<Diagnostic[]> {
    const all = new Map(this.#whole(offers));
    const isCurrent = ([module, id]: Offer): boolean =>
      all.get(module) === id && module.pointer?.current === id && !this.#isAside(id);
    const wanted = (): Pins =>
      new Map([...all].filter((offer) => this.#whole([offer]).every(isCurrent)));
    try {
      await this.#swapper.swapTo(wanted, this.#began);
      return [];
    } catch (error) {
      const [only, other] = offers;
      if (only && !other) errors.set(only[1], error);
      return problemsOf(error);
    }
  }
}
