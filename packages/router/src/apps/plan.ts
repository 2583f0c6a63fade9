import { type Failure, firstShown, type Page } from '../data/page.ts';
import { toError } from '../errors.ts';
import type { Entry } from '../matcher/entry.ts';
import { chainOf } from '../matcher/route.ts';
import { inBrowser } from '../platform.ts';
import type { RouterMicroApp, ViewSlot } from '../types/app.ts';
import type { RouteConfig } from '../types/config.ts';
import type { RouterOptions } from '../types/options.ts';
import { errorApp, errorText } from './error-view.ts';

/** One app's share of a page. The first frame has no app: it is for one mounted by hand. */
export interface Frame {
  readonly app?: RouterMicroApp;
  /** The position in `route.matched` at which it begins. */
  readonly start: number;
  readonly slots: ViewSlot[];
}

export interface Setting {
  readonly apps: RouterOptions['apps'];
  readonly isLayer: boolean;
  /** Whether it falls to the router to say that nothing matches. */
  readonly showsNotFound: boolean;
  retry(): void;
  /** Stands in for the routes with `ssr: false`, as on the server. */
  readonly placeholder?: RouterMicroApp;
}

export function findApp(
  apps: RouterOptions['apps'],
  app: RouteConfig['app'],
): RouterMicroApp | undefined {
  if (typeof app === 'function') return app;
  if (typeof apps === 'function') return apps;
  if (!app) return undefined;
  const missing = (): never => {
    throw new Error(`No app "${app}": add it to the router's apps option`);
  };
  return apps?.[app] ?? missing;
}

/** The error view that the hub put on a `lazy` route, which belongs to the app around it. */
function outerErrorView(entry: Entry): unknown {
  const { stub, record } = entry;
  if (stub) return stub.record.errorComponent;
  return record.lazy && !record.app ? record.errorComponent : undefined;
}

function errorSlot(failure: Failure, component: unknown, retry: () => void): ViewSlot {
  const { index, status } = failure;
  // What the server threw may hold secrets, so only the browser's own errors are passed on.
  const cause = inBrowser() && failure.error ? toError(failure.error) : undefined;
  const error = Object.assign(new Error(cause?.message ?? errorText(status), { cause }), {
    status,
  });
  return { key: -index - 1, component, props: { error, retry } };
}

/** An error view, and the frame that renders it. */
type Catcher = [frame: Frame, component: unknown];

const innermost = (frames: Frame[]): Frame => frames.at(-1) as Frame;

function enter(frames: Frame[], app: RouterMicroApp | undefined, start: number): void {
  if (app !== innermost(frames).app) frames.push({ app, start, slots: [] });
}

/** Adds the frames of the routes that can be shown. Gives the nearest error view above the rest. */
function layOut(frames: Frame[], page: Page, setting: Setting): Catcher | undefined {
  const { route, loads, failure } = page;
  const chain = chainOf(route);
  let catcher: Catcher | undefined;
  const offer = (component: unknown): void => {
    if (component) catcher = [innermost(frames), component];
  };
  for (let index = firstShown(chain, setting.isLayer); index < chain.length; index++) {
    const entry = chain[index] as Entry;
    const { record, key } = entry;
    const isBroken = index === failure?.index;
    const placeholder = record.ssr === false ? setting.placeholder : undefined;
    offer(outerErrorView(entry));
    if (isBroken && failure.fatal) break;
    enter(frames, placeholder ?? findApp(setting.apps, entry.app), index);
    offer(record.errorComponent);
    if (isBroken || placeholder) break;
    const { component } = record;
    if (component)
      innermost(frames).slots.push({ key, record, component, data: loads[index]?.data });
  }
  return catcher;
}

/** Splits a page among its apps, and puts the error view where the page broke. */
export function plan(page: Page, setting: Setting): Frame[] {
  const { route, failure } = page;
  const frames: Frame[] = [{ start: 0, slots: [] }];
  const catcher = layOut(frames, page, setting);
  if (failure && catcher) {
    const [frame, component] = catcher;
    frames.length = frames.indexOf(frame) + 1;
    frame.slots.push(errorSlot(failure, component, setting.retry));
  } else if (failure) enter(frames, errorApp(failure.status, setting.retry), route.matched.length);
  else if (!route.config) enter(frames, appForNothing(setting), 0);
  return frames;
}

/** An app that is given for every route also shows the URLs that match none. */
function appForNothing({ apps, showsNotFound, retry }: Setting): RouterMicroApp | undefined {
  return findApp(apps, undefined) ?? (showsNotFound ? errorApp(404, retry) : undefined);
}
