import type { Ref } from 'vue';
import { isLazy } from '../place.ts';
import { compatError } from './errors.ts';
import { originalOf } from './matcher.ts';
import type {
  EnterCallback,
  NavigationGuard,
  RouteComponent,
  RouteLocationNormalized,
  RouteLocationRaw,
  RouteRecordNormalized,
} from './types.ts';

type ComponentHook = 'beforeRouteEnter' | 'beforeRouteUpdate' | 'beforeRouteLeave';

/** A guard from `setup`, with the record that its `RouterView` shows at present. */
export interface SetupGuard {
  readonly hook: ComponentHook;
  readonly record: Readonly<Ref<RouteRecordNormalized | undefined>>;
  readonly guard: NavigationGuard;
}

export interface Guards {
  readonly beforeEach: NavigationGuard[];
  readonly beforeResolve: NavigationGuard[];
  readonly inSetup: Set<SetupGuard>;
}

interface Step {
  readonly guard: NavigationGuard;
  readonly self?: object;
  readonly keep?: (callback: EnterCallback) => void;
}

/** What `beforeRouteEnter` guards passed to `next`, until a view has the instance to call it with. */
export const enterCallbacks = new WeakMap<
  RouteLocationNormalized,
  Set<{ record: RouteRecordNormalized; view: string; callback: EnterCallback }>
>();

async function loadComponents(records: RouteRecordNormalized[]): Promise<void> {
  const loads = records.flatMap(({ components, path }) =>
    Object.entries(components ?? {}).map(async ([view, component]) => {
      const loading = isLazy(component) ? (component as () => unknown)() : component;
      const loaded = (await loading) as { default?: RouteComponent } | undefined;
      if (!loaded) throw compatError(`The component "${view}" of "${path}" is ${loaded}`);
      Object.assign(components as object, { [view]: loaded.default ?? loaded });
    }),
  );
  await Promise.all(loads);
}

/** Loads the lazy components of a location, so that `<RouterView :route>` can show it. */
export async function loadRouteLocation<Location extends RouteLocationNormalized>(
  location: Location,
): Promise<Location> {
  if (location.matched.every((record) => record.redirect)) {
    throw compatError(`"${location.path}" has nothing to load: it redirects or matches no route`);
  }
  await loadComponents(location.matched);
  return location;
}

function componentSteps(
  records: RouteRecordNormalized[],
  hook: ComponentHook,
  to: RouteLocationNormalized,
): Step[] {
  return records.flatMap((record) =>
    Object.entries(record.components ?? {}).flatMap(([view, component]): Step[] => {
      const options = (component as { __vccOpts?: object }).__vccOpts ?? component;
      const guard = (options as Record<string, NavigationGuard | undefined>)[hook];
      const self = record.instances[view];
      if (!guard) return [];
      if (hook !== 'beforeRouteEnter') return self ? [{ guard, self }] : [];
      const keep = (callback: EnterCallback): void => {
        enterCallbacks.set(
          to,
          (enterCallbacks.get(to) ?? new Set()).add({ record, view, callback }),
        );
      };
      return [{ guard, keep }];
    }),
  );
}

/** Each phase is put together when its turn comes, since the one before may have changed things. */
function phasesOf(
  guards: Guards,
  to: RouteLocationNormalized,
  from: RouteLocationNormalized,
): (() => Step[] | Promise<Step[]>)[] {
  const within = (route: RouteLocationNormalized, record: RouteRecordNormalized): boolean =>
    route.matched.some((other) => originalOf(other) === originalOf(record));
  const leaving = from.matched.filter((record) => !within(to, record)).reverse();
  const staying = from.matched.filter((record) => within(to, record));
  const entering = to.matched.filter((record) => !within(from, record));
  const plain = (list: readonly NavigationGuard[]): Step[] => list.map((guard) => ({ guard }));
  const mounted = (records: RouteRecordNormalized[], hook: ComponentHook): Step[] => [
    ...componentSteps(records, hook, to),
    ...records.flatMap((record) =>
      [...guards.inSetup]
        .filter((each) => each.hook === hook && each.record.value === record)
        .map(({ guard }) => ({ guard })),
    ),
  ];
  return [
    () => mounted(leaving, 'beforeRouteLeave'),
    () => plain(guards.beforeEach),
    () => mounted(staying, 'beforeRouteUpdate'),
    () => plain(entering.flatMap((record) => record.beforeEnter ?? [])),
    () => loadComponents(entering).then(() => componentSteps(entering, 'beforeRouteEnter', to)),
    () => plain(guards.beforeResolve),
  ];
}

function ask(
  { guard, self }: Step,
  to: RouteLocationNormalized,
  from: RouteLocationNormalized,
): Promise<unknown> {
  return new Promise((next, fail) => {
    const returned = Promise.resolve(guard.call(self, to, from, next));
    // A guard that names `next` answers through it alone.
    returned.then(guard.length < 3 ? next : undefined, fail);
  });
}

function verdictOf(answer: unknown, { keep }: Step): false | RouteLocationRaw | undefined {
  if (answer instanceof Error) throw answer;
  if (typeof answer === 'function') keep?.(answer as EnterCallback);
  if (answer === false || typeof answer === 'string') return answer;
  return answer && typeof answer === 'object' ? answer : undefined;
}

/**
 * Runs the guards of one navigation; with `leaveOnly`, just those of the components that go.
 * Gives false if one refused, the target if one redirected, and nothing if none did or once
 * `overtaken` says so.
 */
export async function runGuards(
  guards: Guards,
  to: RouteLocationNormalized,
  from: RouteLocationNormalized,
  overtaken: () => boolean,
  leaveOnly = false,
): Promise<false | RouteLocationRaw | undefined> {
  for (const phase of phasesOf(guards, to, from).slice(0, leaveOnly ? 1 : undefined)) {
    for (const step of await phase()) {
      const verdict = verdictOf(await ask(step, to, from), step);
      if (verdict !== undefined) return verdict;
    }
    if (overtaken()) break;
  }
  return undefined;
}
