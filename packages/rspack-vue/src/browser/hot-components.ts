// Runs in the browser in dev: hot updates for the Vue 3 components of a JSX file.

interface Component {
  setup?: unknown;
  render?: unknown;
  __hmrId?: string;
}

interface HotModule {
  exports: Record<string, unknown>;
  hot: { accept(): void };
}

declare const __VUE_HMR_RUNTIME__: {
  /** False if there is such a record already. */
  createRecord(id: string, component: Component): boolean;
  reload(id: string, component: Component): void;
};

/** Not a function: that may as well be a helper, whose callers must run again. */
function isComponent(value: unknown): value is Component {
  const { setup, render } = (typeof value === 'object' && (value as Component)) || {};
  return typeof (setup ?? render) === 'function';
}

export function takeHotUpdates({ exports, hot }: HotModule, scope: string): void {
  if (typeof __VUE_HMR_RUNTIME__ === 'undefined') return;
  const entries = Object.entries(exports);
  const components = entries.filter((entry): entry is [string, Component] => isComponent(entry[1]));
  for (const [name, component] of components) {
    // A component that this file only passes on has its id already.
    if (component.__hmrId) continue;
    const id = `${scope} ${name}`;
    component.__hmrId = id;
    if (!__VUE_HMR_RUNTIME__.createRecord(id, component)) __VUE_HMR_RUNTIME__.reload(id, component);
  }
  // If the file has other exports, its importers have to hear of a change.
  if (components.length > 0 && components.length === entries.length) hot.accept();
}
