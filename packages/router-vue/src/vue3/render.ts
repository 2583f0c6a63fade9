import type { AppView, RouterMicroApp } from '@esmx/router';
import { type App, ssrContextKey } from 'vue';
import { renderToString, type SSRContext } from 'vue/server-renderer';
import { ambientApps } from '../ambient.ts';
import { addRendering } from '../server-apps.ts';
import { PLACE } from './index.ts';

export { linkForServer } from './server-link.ts';

const apps = ambientApps(3);

/**
 * An app with such a section renders again when the section's data has come. Only the end of the
 * attribute is looked for, since V8 stops at each first character and few are an `x`.
 */
const SECTION = 'x-await=';

/** Runs `work`, and all that it starts, with an app for Vue's injection to fall back to. */
export const withApp = <Result>(app: () => object | undefined, work: () => Result): Result =>
  apps.run(app, work);

export function withServer(
  factory: RouterMicroApp,
  build: (view: AppView, hydrate: boolean) => App,
  hasPlugins: boolean,
): RouterMicroApp {
  return addRendering(factory, { build: (view) => build(view, true), render, withApp }, hasPlugins);
}

/** One portal for each teleport, since the browser takes them one by one. */
function sendTeleports({ teleports = {} }: SSRContext, view: AppView): void {
  for (const [target, all] of Object.entries(teleports)) {
    // Routers before 0.1.1 have no portals.
    for (const html of all.split(/(?<=<!--teleport anchor-->)/)) view.portal?.(target, html);
  }
}

/** Rejects if any component threw. Left to itself, Vue renders on and leaves a hole. */
export async function render(app: App, view: AppView): Promise<string> {
  const { config } = app;
  const own = config.errorHandler;
  const thrown: unknown[] = [];
  // Not `onErrorCaptured`, which in V8 keeps the whole tree of every request from dying young.
  const collect: typeof own = (error, vm, info) => {
    thrown.push(error);
    own?.(error, vm, info);
  };
  config.errorHandler = collect;
  let isLast = true;
  try {
    const context: SSRContext = {};
    const html = await renderToString(app, context);
    if (thrown.length) throw thrown[0];
    sendTeleports(context, view);
    isLast = !html.includes(SECTION);
    return html;
  } finally {
    config.errorHandler = own;
    release(app, isLast);
  }
}

function release(app: App, isLast: boolean): void {
  // Vue would warn of the next render's context as a second one.
  if (!isLast) delete app._context.provides[ssrContextKey];
  else {
    // V8 keeps a Vue app until its next full collection. These would keep the request with it.
    Object.assign(app._component, { setup: undefined });
    Object.assign(app._context, { [PLACE]: undefined });
  }
}
