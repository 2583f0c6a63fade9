import type { Page } from '../data/page.ts';
import { isInside } from '../matcher/route.ts';
import type { Trip } from './trip.ts';

function statusOf({ route, failure }: Page): number | null {
  const { statusCode, config } = route;
  return failure?.status ?? statusCode ?? (config ? (config.statusCode ?? null) : 404);
}

/** Makes a page the current one. In a browser, the promise resolves once it is on screen. */
export function commit({ crew, page, to, from, staysPut }: Trip): Promise<void> | undefined {
  const { history, resolver, progress, display, screen } = crew;
  const href = isInside(to) ? resolver.hrefOf(to.url) : history.href(resolver.prefix);
  const isSameEntry = href === history.href('');
  // A first load keeps the state that a reload brought back.
  if (!from && isSameEntry) Object.assign(to.state, { ...history.state(), ...to.state });
  if (!staysPut) history.write(href, to.state, to.type !== 'push' || isSameEntry);

  const isRedirect = !from && !!to.redirectedFrom;
  if (!isRedirect) to.statusCode = statusOf(page);
  progress.end(page);
  if (!from) crew.responder?.respond(to, isRedirect ? href : undefined);

  const show = (): void => {
    display.show(page, !from);
    progress.listeners.emit();
  };
  const shown = screen?.present({ page, from, moved: !staysPut }, show);
  if (!screen) show();
  if (!staysPut) crew.guards.afterEach.emit(to, from, crew.router);
  return shown;
}
