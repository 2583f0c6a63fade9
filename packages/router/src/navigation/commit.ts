import { respond } from '#server';
import { type Core, emit, type Page } from '../core.ts';
import { hrefOf } from '../location.ts';
import { type Route, sourceOf } from '../route.ts';

/** Makes a page the current one. In a browser, the promise resolves once it is on screen. */
export function commit(
  core: Core,
  page: Page,
  from: Route | null,
  refresh: boolean,
): Promise<void> | undefined {
  const { history, stage } = core;
  const { route: to, failure } = page;
  const href = sourceOf(to).inner ? hrefOf(core, to.url) : history.href(core.prefix);
  const same = href === history.href('');
  // A first load keeps the state that a reload brought back.
  if (!from && same) Object.assign(to.state, { ...history.state(), ...to.state });
  // An open layer's entry is given to the page that closes it.
  if (!refresh) history.write(href, to.state, to.type !== 'push' || same || !!history.holds.length);

  const redirected = !from && to.redirectedFrom;
  if (!redirected) {
    to.statusCode =
      failure?.status ?? to.statusCode ?? (to.config ? (to.config.statusCode ?? null) : 404);
  }
  core.page = page;
  core.pending = undefined;
  core.ready = true;
  if (!from) respond(core, to, redirected ? href : undefined);

  const show = (): void => {
    stage.show(from ? 'next' : 'first', to.type === 'restartApp');
    emit(core.listeners);
  };
  const shown = core.present ? core.present(show, page, from, !refresh) : void show();
  if (!refresh) emit(core.afterEach, to, from, core.router);
  return shown;
}
