import type { AppView, RouterMicroApp } from '@esmx/router';
import { createRenderer } from 'vue-server-renderer';
import { ambientApps } from '../ambient.ts';
import { addRendering } from '../server-apps.ts';
import { placeOf } from './index.ts';

interface Root {
  $options: { errorCaptured?: unknown[] };
}

const renderer = createRenderer();
const apps = ambientApps(2);

/** Runs `work`, and all that it starts, with a root instance for Vue's injection to fall back to. */
export const withApp = <Result>(app: () => object | undefined, work: () => Result): Result =>
  apps.run(app, work);

export const linkForServer = <Link>(link: Link): Link => link;

export function withServer(
  factory: RouterMicroApp,
  build: (view: AppView) => { vm: Root },
  hasPlugins: boolean,
): RouterMicroApp {
  return addRendering(factory, { build: (view) => build(view).vm, render, withApp }, hasPlugins);
}

/** Rejects if any component threw. Left to itself, Vue renders on and leaves a hole. */
async function render(vm: Root, view: AppView): Promise<string> {
  // A root that was made for a guard or a loader was set up before its page had loaded.
  Object.assign(placeOf(vm)?.state ?? {}, { value: view.state });
  const thrown: unknown[] = [];
  const collect = (error: unknown): boolean => !thrown.push(error);
  const own = vm.$options.errorCaptured;
  vm.$options.errorCaptured = [...(own ?? []), collect];
  try {
    const html = await renderer.renderToString(vm as never);
    if (thrown.length) throw thrown[0];
    return html;
  } finally {
    vm.$options.errorCaptured = own;
  }
}
