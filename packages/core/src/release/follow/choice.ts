// Which releases to try, and in what order. Nothing here reads, waits or logs.
import type { Diagnostic } from '@esmx/import';
import type { Pointer } from '../format.ts';

/**
 * Goes from the live releases to as many of the offered ones as work. It yields each set to try on
 * top of what is live by then, and is answered with the problems; none means that the set is live.
 * It returns the problems of those that are left.
 */
export function* updateAttempts<Offer, Problem>(
  offered: readonly Offer[],
  blames: (problem: Problem, offer: Offer) => boolean = () => false,
): Generator<readonly Offer[], Problem[], Problem[]> {
  const together = yield offered;
  if (together.length === 0 || offered.length < 2) return together;

  // One team's broken release must not hold up another's, and one may need another first.
  const isBlamed = (offer: Offer): number => Number(together.some((each) => blames(each, offer)));
  for (let waiting: readonly Offer[] = offered.toSorted((a, b) => isBlamed(a) - isBlamed(b)); ; ) {
    const refused: Offer[] = [];
    const problems: Problem[] = [];
    for (const offer of waiting) {
      const refusal = yield [offer];
      if (refusal.length > 0) refused.push(offer);
      problems.push(...refusal);
    }
    const left = yield* allButOne<Offer, Problem>(refused);
    if (left.length === waiting.length) return problems;
    waiting = left;
  }
}

/** Releases that only fit together are tried as a group, less each one that may be at fault. */
function* allButOne<Offer, Problem>(
  waiting: readonly Offer[],
): Generator<readonly Offer[], readonly Offer[], Problem[]> {
  for (const suspect of waiting.length > 2 ? waiting : []) {
    const refusal = yield waiting.filter((offer) => offer !== suspect);
    if (refusal.length === 0) return [suspect];
  }
  return waiting;
}

/** A module, with the releases that its store keeps. */
export interface Listed {
  readonly name: string;
  readonly pointer?: Pick<Pointer, 'releases'>;
}

/** What a hub tries to start on. `regardless` is the current releases, whether or not they load. */
export type Start<Module> =
  | { on: 'current' | 'last-good' | 'regardless' }
  | { on: 'earlier'; releases: ReadonlyMap<Module, string>; steps: number };

const MOST_STEPS_BACK = 10;

/**
 * What to try after a start has failed. A hub must be able to start while a broken release is
 * current, so it goes on to its last good ones, and then back through the store a step at a time.
 */
export function nextStart<Module extends Listed>(
  failed: Start<Module>,
  current: ReadonlyMap<Module, string | undefined>,
  problem: Pick<Diagnostic, 'module' | 'chain'> | undefined,
): Start<Module> {
  if (failed.on === 'current') return { on: 'last-good' };
  const { releases = [], steps = 0 } = failed.on === 'earlier' ? failed : {};
  const ways = [...new Map([...current, ...releases])].flatMap(([each, id]) => wayBack(each, id));
  // The module that the failure names is the likeliest cause, and then the latest to change.
  const blamed = problem?.chain ? undefined : problem?.module;
  const way =
    ways.find(({ module }) => module.name === blamed) ??
    ways.sort((a, b) => b.published.localeCompare(a.published))[0];
  if (!way || steps >= MOST_STEPS_BACK) return { on: 'regardless' };
  return { on: 'earlier', releases: new Map(releases).set(way.module, way.to), steps: steps + 1 };
}

/** The release that `id` replaced and when, if the store still keeps it. */
function wayBack<Module extends Listed>(
  module: Module,
  id: string | undefined,
): { module: Module; to: string; published: string }[] {
  const kept = module.pointer?.releases ?? [];
  const { previous, published = '' } = kept.find((each) => each.id === id) ?? {};
  return kept
    .filter((each) => each.id === previous)
    .map(({ id: to }) => ({ module, to, published }));
}
