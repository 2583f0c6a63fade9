import { Insertions } from '@esmx/core/builder';
import { init, parse } from 'es-module-lexer';
import { minifySync, type Plugin, transformWithOxc } from 'vite';
import { NO_SCRIPT } from '../job.ts';
import { wholeEnvOf } from '../plugins/environment.ts';

function codeOf(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? 'undefined');
}

/** The minifier says which `import()` calls can run. Its own code would be no joy to debug. */
async function withoutDeadImports(code: string, id: string): Promise<string> {
  if (!code.includes('import(') || id.includes('/node_modules/')) return code;
  await init();
  const short = minifySync('script.js', code, {
    module: true,
    mangle: false,
    compress: { unused: false },
  });
  if (short.errors.length > 0) return code;
  const alive = new Set(parse(short.code)[0].map(({ specifier }) => specifier));
  const insertions = new Insertions();
  for (const item of parse(code)[0]) {
    if (item.type !== 'dynamic' || item.glob || !item.specifier || alive.has(item.specifier))
      continue;
    insertions.replace({ start: item.importStart, end: item.importEnd }, 'Promise.reject()');
  }
  return insertions.applyTo(code);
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
        define['import.meta.env'] ??= wholeEnvOf(define);
        const result = await transformWithOxc(code, id, { lang: 'js', define, sourcemap: true });
        return { code: await withoutDeadImports(result.code, id), map: result.map };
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

/** Makes the React plugin use the page's one refresh runtime, as modules built by Rspack do. */
export function reactRefresh(): Plugin {
  return {
    name: 'esmx:react-refresh',
    transform: {
      filter: { id: /^\/@react-refresh$/ },
      handler: (code) => ({ code: code + PAGE_RUNTIME, map: null }),
    },
  };
}

/** A save may empty a file first. Compiled then, it would accept no update, and the page would reload. */
export function wholeSaves(): Plugin {
  return {
    name: 'esmx:whole-saves',
    enforce: 'pre',
    async hotUpdate({ type, modules, read }) {
      // Vite's `read` waits a moment for a file that is empty.
      if (type === 'update' && modules.length > 0) await Promise.resolve(read()).catch(() => {});
    },
  };
}
