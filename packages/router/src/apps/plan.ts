import { type Core, inBrowser, type Page } from '../core.ts';
import { toError } from '../errors.ts';
import type { Entry } from '../matcher/entry.ts';
import { chainOf } from '../route.ts';
import type { RouterMicroApp, ViewSlot } from '../types/app.ts';
import type { RouteConfig } from '../types/config.ts';
import { errorApp, errorText } from './error-view.ts';

/** One app's share of a page. The first frame has no app: it is for one mounted by hand. */
export interface Frame {
  readonly app?: RouterMicroApp;
  /** The position in `route.matched` at which it begins. */
  readonly start: number;
  readonly slots: ViewSlot[];
}

export function findApp(
  { options: { apps } }: Core,
  app: RouteConfig['app'],
): RouterMicroApp | undefined {
  if (typeof app === 'function') return app;
  if (typeof apps === 'function') return apps;
  if (!app) return undefined;
  return (
    apps?.[app] ??
    (() => {
      throw new Error(`No app "${app}": add it to the router's apps option`);
    })
  );
}

export const appOf = (core: Core, entry?: Entry): RouterMicroApp | undefined =>
  findApp(core, entry?.app);

/** A layer leaves the shell out: it begins at a `layer` route, or else at the innermost app. */
export function firstShown(core: Core, chain: readonly Entry[]): number {
  if (!core.layer) return 0;
  const marked = chain.findIndex((entry) => entry.layer);
  const inner = chain.findIndex((entry) => entry.app === chain.at(-1)?.app);
  return Math.max(marked < 0 ? inner : marked, 0);
}

/** Splits a page among its apps, and puts the error view where the page broke. */
export function plan(core: Core, page: Page, retry: () => void): Frame[] {
  const { route, loads, failure } = page;
  const chain = chainOf(route);
  let frame: Frame = { start: 0, slots: [] };
  const frames = [frame];
  let nearest: [Frame, unknown] | undefined;
  const enter = (app: RouterMicroApp | undefined, start: number): void => {
    if (app === frame.app) return;
    frame = { app, start, slots: [] };
    frames.push(frame);
  };

  if (!chain.length && !failure) enter(appOf(core), 0);
  for (let index = firstShown(core, chain); index < chain.length; index++) {
    const entry = chain[index] as Entry;
    const { record, key, stub } = entry;
    const broken = index === failure?.index;
    const outer = (stub ?? (record.lazy && !record.app ? entry : undefined))?.record.errorComponent;
    if (outer) nearest = [frame, outer];
    if (broken && failure.fatal) break;
    enter(appOf(core, entry), index);
    if (record.errorComponent) nearest = [frame, record.errorComponent];
    if (broken) break;
    const { component } = record;
    if (component) frame.slots.push({ key, record, component, data: loads[index]?.data });
  }

  if (failure && nearest) {
    const { status } = failure;
    const [owner, component] = nearest;
    // What the server threw may hold secrets, so only the browser's own errors are passed on.
    const cause = inBrowser() && failure.error ? toError(failure.error) : undefined;
    const error = Object.assign(new Error(cause?.message ?? errorText(status), { cause }), {
      status,
    });
    frames.length = frames.indexOf(owner) + 1;
    owner.slots.push({ key: -failure.index - 1, component, props: { error, retry } });
  } else if (failure || (!chain.length && !frame.app && core.stage.ownsRoot())) {
    enter(errorApp(failure?.status ?? 404, retry), chain.length);
  }
  return frames;
}
