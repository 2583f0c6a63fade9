import type { Core } from '../core.ts';
import type { Route } from '../route.ts';
import type { RouteConfirmHook } from '../types/location.ts';

export type Step = [task: string, hook: RouteConfirmHook];

/** A layer runs the global guards of the routers below it, then its own. */
export function globalSteps(core: Core, task: 'beforeEach' | 'beforeResolve'): Step[] {
  const own = core[task].map((hook): Step => [task, hook]);
  return core.layer ? [...globalSteps(core.layer.parent, task), ...own] : own;
}

/** The guards that run before anything is loaded, in order. */
export function guardSteps(core: Core, to: Route, from: Route | null): Step[] {
  const { type, matched, config } = to;
  const before = from?.matched ?? [];
  const steps: Step[] = [];
  const add = (task: string, hook: RouteConfirmHook | undefined): void => {
    if (hook) steps.push([task, hook]);
  };

  const redirect = config?.redirect;
  if (redirect) add('redirect', typeof redirect === 'function' ? redirect : () => redirect);
  if (from && /^(push|replace)/.test(type)) add('override', config?.override);
  if (type !== 'pushWindow' && type !== 'pushLayer') {
    for (const record of [...before].reverse()) {
      if (!matched.includes(record)) add('beforeLeave', record.beforeLeave);
    }
  }
  add('layer', core.layer?.guard);
  steps.push(...globalSteps(core, 'beforeEach'));
  if (!leavesPage(to)) {
    for (const record of matched) {
      if (!before.includes(record)) add('beforeEnter', record.beforeEnter);
      else if (to.fullPath !== from?.fullPath) add('beforeUpdate', record.beforeUpdate);
    }
  }
  return steps;
}

/** Windows and layers open elsewhere: the router's own route stays. */
export const leavesPage = ({ type }: Route): boolean => /Window|Layer/.test(type);
