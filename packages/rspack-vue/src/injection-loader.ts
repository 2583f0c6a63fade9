/** Built providers hold these keys, so they never change. */
const runningApp = (major: number): string =>
  `globalThis[Symbol.for('esmx.vue${major}.app')]?.getStore()?.()`;

/** Each assigns to functions that the file declares and exports, so importers get the new ones. */
const ADDITIONS = {
  3: `{
  const own = { inject, hasInjectionContext };
  const fallback = () => (own.hasInjectionContext() ? undefined : ${runningApp(3)});
  hasInjectionContext = () => own.hasInjectionContext() || Boolean(fallback());
  inject = (...args) => {
    const app = fallback();
    return app ? app.runWithContext(() => own.inject(...args)) : own.inject(...args);
  };
}`,
  // Vue 2 has no other way to ask than for the current instance.
  2: `{
  const own = { inject, getCurrentInstance };
  const fallback = () => (own.getCurrentInstance() ? undefined : ${runningApp(2)});
  getCurrentInstance = () => {
    const root = fallback();
    return root ? { proxy: root } : own.getCurrentInstance();
  };
  inject = (...args) => {
    const provided = fallback()?._provided;
    if (!provided) return own.inject(...args);
    const [key, otherwise, isFactory] = args;
    if (key in provided) return provided[key];
    return isFactory && typeof otherwise === 'function' ? otherwise() : otherwise;
  };
}`,
};

interface Context {
  getOptions(): { major: 2 | 3 };
}

/** Adds to the end of Vue's runtime, so that no line moves. See injection.ts. */
export default function injection(this: Context, source: string): string {
  return `${source}\n${ADDITIONS[this.getOptions().major]}\n`;
}
