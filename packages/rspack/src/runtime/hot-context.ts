// Runs in the browser in dev: `import.meta.hot` as Vite has it, on Rspack's hot updates.

type Data = Record<string, unknown>;
type Accepter = (exports: unknown) => void;

/** What a module leaves to the one that replaces it. */
interface Legacy {
  data?: Data;
  accepters?: Accepter[];
}

interface HotModule {
  exports: unknown;
  hot: {
    data?: Legacy;
    accept(): void;
    invalidate(): void;
    dispose(callback: (legacy: Legacy) => void): void;
  };
}

const contexts = new WeakMap<HotModule, object>();

function createContext(module: HotModule): object {
  const { data = {}, accepters: earlier = [] } = module.hot.data ?? {};
  const accepters: Accepter[] = [];
  module.hot.dispose((legacy) => Object.assign(legacy, { data, accepters }));
  // The module is still running, and has not made all of its exports.
  for (const accepter of earlier) queueMicrotask(() => accepter(module.exports));
  const ignore = (): void => {};
  return {
    data,
    accept(accepter: unknown = ignore): void {
      // An update of a named dependency is not taken here, so it goes on to the importers.
      if (typeof accepter !== 'function') return;
      accepters.push(accepter as Accepter);
      module.hot.accept();
    },
    dispose: (callback: (data: Data) => void) => module.hot.dispose(() => callback(data)),
    invalidate: () => location.reload(),
    // These are for Vite's own server and plugins, which are not here to call.
    ...{ prune: ignore, on: ignore, off: ignore, send: ignore },
  };
}

export function hotContextOf(module: HotModule): object {
  const context = contexts.get(module) ?? createContext(module);
  contexts.set(module, context);
  return context;
}
