import type { App } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { PLACE } from './index.ts';

/** Rejects if any component threw. Left to itself, Vue renders on and leaves a hole. */
export async function render(app: App): Promise<string> {
  const { config } = app;
  const own = config.errorHandler;
  const thrown: unknown[] = [];
  // Not `onErrorCaptured`, which in V8 keeps the whole tree of every request from dying young.
  const collect: typeof own = (error, vm, info) => {
    thrown.push(error);
    own?.(error, vm, info);
  };
  config.errorHandler = collect;
  try {
    const html = await renderToString(app);
    if (thrown.length) throw thrown[0];
    return html;
  } finally {
    // V8 keeps a Vue app until its next full collection. These would keep the request with it.
    config.errorHandler = own;
    Object.assign(app._component, { setup: undefined });
    Object.assign(app._context, { [PLACE]: undefined });
  }
}
