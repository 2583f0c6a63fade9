// The router knows no modules. Whoever does can tell them by these values, the most telling first.
import type { View } from '../apps/view.ts';
import type { Page } from '../data/page.ts';
import type { Entry } from '../matcher/entry.ts';
import { chainOf } from '../matcher/route.ts';

/** A route that tells nothing is taken to be of the same module as the one around it. */
export function cluesOf(entry: Entry | undefined): unknown[] {
  return (entry?.chain ?? [])
    .toReversed()
    .flatMap(({ record, treeModule, componentModule }) => [
      record.loader,
      componentModule ?? record.asyncComponent ?? record.component,
      treeModule ?? record.lazy,
      record.children,
      record.app,
    ]);
}

/** By a widget's view, its `lazy`. */
export const widgetImports = new WeakMap<object, unknown>();

/** The innermost route that an app shows, or else the route or the import that has brought it. */
export function cluesOfView(view: View, app: unknown): unknown[] {
  const { route, slots } = view.state;
  if (widgetImports.has(view)) return [app, widgetImports.get(view)];
  const chain = chainOf(route);
  const shown = chain.findLast(({ record }) => slots.some((slot) => slot.record === record));
  return [...cluesOf(shown ?? chain.find((entry) => app && entry.app === app)), app];
}

/** The route at which a page broke with this error, or else the page's own. */
export function cluesOfFailure(page: Page | undefined, error: unknown): unknown[] {
  const failure = page?.failure?.error === error ? page?.failure : undefined;
  return cluesOf(chainOf(page?.route).at(failure?.index ?? -1));
}
