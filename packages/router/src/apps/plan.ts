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

/** The frames of a page as they are laid out, from the outside in. */
class Layout {
  readonly frames: Frame[] = [{ start: 0, slots: [] }];
  /** The innermost error view so far, and the position of the frame that renders it. */
  #catcher?: { depth: number; component: unknown };

  get innermost(): Frame {
    return this.frames.at(-1) as Frame;
  }

  enter(app: RouterMicroApp | undefined, start: number): void {
    if (app !== this.innermost.app) this.frames.push({ app, start, slots: [] });
  }

  offerErrorView(component: unknown): void {
    if (component) this.#catcher = { depth: this.frames.length - 1, component };
  }

  showFailure(failure: Failure, end: number, retry: () => void): void {
    if (!this.#catcher) this.enter(errorApp(failure.status, retry), end);
    else {
      this.frames.length = this.#catcher.depth + 1;
      this.innermost.slots.push(errorSlot(failure, this.#catcher.component, retry));
    }
  }
}

/** Splits a page among its apps, and puts the error view where the page broke. */
export function plan({ route, loads, failure }: Page, setting: Setting): Frame[] {
  const { apps, retry } = setting;
  const chain = chainOf(route);
  const layout = new Layout();
  for (let index = firstShown(chain, setting.isLayer); index < chain.length; index++) {
    const entry = chain[index] as Entry;
    const { record, key } = entry;
    const isBroken = index === failure?.index;
    layout.offerErrorView(outerErrorView(entry));
    if (isBroken && failure.fatal) break;
    layout.enter(findApp(apps, entry.app), index);
    layout.offerErrorView(record.errorComponent);
    if (isBroken) break;
    const { component } = record;
    if (component)
      layout.innermost.slots.push({ key, record, component, data: loads[index]?.data });
  }

  if (failure) layout.showFailure(failure, chain.length, retry);
  else if (!chain.length) layout.enter(appForNothing(setting), 0);
  return layout.frames;
}

/** An app that is given for every route also shows the URLs that match none. */
function appForNothing({ apps, showsNotFound, retry }: Setting): RouterMicroApp | undefined {
  return findApp(apps, undefined) ?? (showsNotFound ? errorApp(404, retry) : undefined);
}
