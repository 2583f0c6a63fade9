import path from 'node:path';
import { findPackage } from '../../module/packages.ts';

/** What every builder does to the Vue that it bundles. */
export interface VueBuild {
  /** By specifier, the builds for bundlers, which have no template compiler. */
  files: Record<string, string>;
  /** Code for the start of every server script. */
  serverBanner: string;
  /** Code for the ends of some of its files, on the server. */
  serverAdditions: { file: RegExp; code: string }[];
  /** The flags that it wants defined. */
  flags: Record<string, boolean>;
}

/** Built providers hold these keys, so they never change. */
const runningApp = (major: number): string =>
  `globalThis[Symbol.for('esmx.vue${major}.app')]?.getStore()?.()`;

/**
 * Outside a component, this lets injection fall back to the app whose request is running. Libraries
 * that keep "the current app" in a global ask injection first, so they never reach that global,
 * which after an `await` is another visitor's. The router's adapter says which app it is.
 *
 * Each assigns to functions that the file declares and exports, so importers get the new ones.
 */
const INJECTION = {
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

/**
 * Lets a component write its HTML with no instance, if it can. The adapter's link does, since its
 * instance would take a fifth of the time of a page with 50 links. Built providers hold the key.
 */
const DIRECT_RENDER = `if (typeof createBuffer === 'function') {
  const [own, key] = [ssrRenderComponent, Symbol.for('esmx.vue3.write')];
  ssrRenderComponent = (type, props, slots, parent, slotScopeId) => {
    const buffer = type?.[key] && createBuffer();
    if (buffer && type[key](buffer.push, props, slots, parent, slotScopeId)) return buffer.getBuffer();
    return own(type, props, slots, parent, slotScopeId);
  };
}`;

/** For Node, Vue's parts offer CommonJS builds, which bring over a megabyte of compiler along. */
function bundlerBuilds(vueFolder: string): Record<string, string> {
  const aliases: Record<string, string> = {};
  let from = vueFolder;
  // Each is a dependency of the one before, or of Vue.
  for (const part of ['server-renderer', 'runtime-dom', 'runtime-core', 'reactivity']) {
    const name = `@vue/${part}`;
    const found = findPackage(from, name) ?? findPackage(vueFolder, name);
    if (!found) continue;
    from = found.folder;
    aliases[name] = path.join(from, `dist/${part}.esm-bundler.js`);
  }
  return aliases;
}

const addition = (file: RegExp, code: string): VueBuild['serverAdditions'][number] => ({
  file,
  code: `\n${code}\n`,
});

export function vueBuild(folder: string, major: 2 | 3): VueBuild {
  if (major === 2) {
    return {
      files: { vue: path.join(folder, 'dist/vue.runtime.esm.js') },
      // It decides once whether it is on a server, and a library may ask before its renderer says so.
      serverBanner: "globalThis.process.env.VUE_ENV = 'server';",
      serverAdditions: [addition(/[\\/]vue\.runtime\.esm\.js$/, INJECTION[2])],
      flags: {},
    };
  }
  return {
    files: { vue: path.join(folder, 'dist/vue.runtime.esm-bundler.js'), ...bundlerBuilds(folder) },
    serverBanner: '',
    serverAdditions: [
      addition(/[\\/]runtime-core\.esm-bundler\.js$/, INJECTION[3]),
      addition(/[\\/]server-renderer\.esm-bundler\.js$/, DIRECT_RENDER),
    ],
    flags: {
      __VUE_OPTIONS_API__: true,
      __VUE_PROD_DEVTOOLS__: false,
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: false,
    },
  };
}
