import { init, parse } from 'es-module-lexer';
import { type Plugin, transformWithOxc } from 'vite';
import { NO_SCRIPT } from '../job.ts';

function codeOf(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? 'undefined');
}

/**
 * Writes `define` into the code, as a build does. Vite's dev server would make globals of it, which
 * two modules of a page would share, and would keep the branches that are for the server.
 */
export function constants(): Plugin {
  return {
    name: 'esmx:constants',
    transform: {
      filter: { id: { exclude: NO_SCRIPT } },
      async handler(code, id) {
        const given = Object.entries(this.environment.config.define ?? {});
        const words = new Set(given.map(([key]) => key.replace(/(\.env)\..*/, '$1')));
        if (![...words].some((word) => code.includes(word))) return undefined;
        const define = Object.fromEntries(given.map(([key, value]) => [key, codeOf(value)]));
        const fields = Object.entries(define).flatMap(([key, value]) =>
          key.startsWith('import.meta.env.')
            ? `${JSON.stringify(key.slice('import.meta.env.'.length))}: ${value}`
            : [],
        );
        define['import.meta.env'] ??= `({ ${fields.join(', ')} })`;
        const result = await transformWithOxc(code, id, { lang: 'js', define, sourcemap: true });
        return { code: result.code, map: result.map };
      },
    },
  };
}

/** Notes how each module spells its `import()` calls, before Vite rewrites them. Marks go by that. */
export function lazyRequests(note: (side: string, id: string, requests: string[]) => void): Plugin {
  return {
    name: 'esmx:lazy-requests',
    enforce: 'post',
    transform: {
      filter: { id: { exclude: NO_SCRIPT }, code: /\bimport\s*\(/ },
      async handler(code, id) {
        await init();
        const requests = parse(code)[0].flatMap((each) =>
          each.type === 'dynamic' && !each.glob ? (each.specifier ?? []) : [],
        );
        note(this.environment.name, id, requests);
      },
    },
  };
}

/** They assign to functions that the file declares and exports, so its helpers use the page's too. */
const PAGE_RUNTIME = `
if (globalThis.__esmxRefresh) {
  ({ register, performReactRefresh, createSignatureFunctionForTransform } = globalThis.__esmxRefresh);
  injectIntoGlobalHook = () => {};
  globalThis.$RefreshReg$ ??= () => {};
  globalThis.$RefreshSig$ ??= () => (type) => type;
}`;

interface VuePlugin {
  options: { features?: { componentIdGenerator?: unknown } };
}

/** Lets the hot updates of React and Vue work with several modules on a page, whoever built them. */
export function frameworks(module: string): Plugin {
  return {
    name: 'esmx:frameworks',
    configResolved({ plugins }) {
      const vue = plugins.find(({ name }) => name === 'vite:vue')?.api as VuePlugin | undefined;
      if (!vue) return;
      // Styles are scoped and updates matched by this id, so two teams' `src/App.vue` would collide.
      const componentIdGenerator = (
        file: string,
        _source: string,
        _isProd: boolean,
        hash: (text: string) => string,
      ): string => hash(`${module} ${file}`);
      vue.options = { ...vue.options, features: { ...vue.options.features, componentIdGenerator } };
    },
    transform: {
      filter: { id: /^\/@react-refresh$/ },
      handler: (code) => ({ code: code + PAGE_RUNTIME, map: null }),
    },
  };
}
