import { batch } from './changes.ts';
import { ensure } from './identity.ts';
import {
  ambient,
  anyChanged,
  clock,
  collect,
  readingFor,
  type Source,
  type StateObserver,
} from './tracking.ts';

interface Outcome extends Source {
  inputs: Set<Source>;
  /** What the getter returned, or threw. */
  value: unknown;
  failed: boolean;
}

const getters = new WeakMap<object, Map<unknown, () => Outcome>>();

/** Gives the same outcome for as long as the value is the same, even if `run` had to run again. */
function cache(run: () => unknown): () => Outcome {
  let last: Outcome;
  let checkedAt: number;
  const refresh = (): void => {
    const inputs = new Set<Source>();
    let value: unknown;
    let failed = false;
    try {
      value = collect(inputs, run);
    } catch (error) {
      value = error;
      failed = true;
    }
    const outcome =
      last && Object.is(last.value, value) ? last : (): boolean => current() !== outcome;
    last = Object.assign(outcome, { inputs, value, failed });
  };
  const current = (): Outcome =>
    batch(() => {
      if (checkedAt !== clock && (!last || anyChanged(last.inputs))) refresh();
      checkedAt = clock;
      return last;
    });
  return current;
}

/** Reads a getter, which runs again only after something that it read has changed. */
export function readGetter(
  state: object,
  get: () => unknown,
  observer: StateObserver | undefined = ambient,
): unknown {
  const run = (): unknown => get.call(state);
  if (observer?.hydrating?.()) return readingFor(observer, run);
  const own = ensure(getters, state, () => new Map());
  const outcome: Outcome = ensure(own, get, () => cache(run))();
  observer?.read(outcome);
  if (outcome.failed) throw outcome.value;
  return outcome.value;
}
