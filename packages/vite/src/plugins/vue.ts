import { readFileSync, realpathSync, statSync } from 'node:fs';
import type { Plugin } from 'vite';

/** The options of `@vitejs/plugin-vue` that matter here. */
interface VueOptions {
  features?: { componentIdGenerator?: unknown };
  script?: { fs?: unknown };
}

/** Changes the options of the config's Vue plugin, if it has one. */
function adjusting(name: string, change: (options: VueOptions) => VueOptions): Plugin {
  return {
    name,
    configResolved({ plugins }) {
      const api = plugins.find((each) => each.name === 'vite:vue')?.api as
        | { options: VueOptions }
        | undefined;
      if (api) api.options = { ...api.options, ...change(api.options) };
    },
  };
}

/** In dev, styles are scoped and updates matched by a hash of the path, so two teams' `src/App.vue` would collide. */
export function vueIdsOf(module: string): Plugin {
  const componentIdGenerator = (
    file: string,
    _source: string,
    _isProd: boolean,
    hash: (text: string) => string,
  ): string => hash(`${module} ${file}`);
  return adjusting('esmx:vue-ids', ({ features }) => ({
    features: { ...features, componentIdGenerator },
  }));
}

/** Gathers the files that components take the types of their props from, which no import shows. */
export function vueTypeFiles(files: Set<string>): Plugin {
  const readFile = (file: string): string | undefined => {
    files.add(file);
    return fileExists(file) ? readFileSync(file, 'utf8').replace(/^\uFEFF/, '') : undefined;
  };
  const fileExists = (file: string): boolean =>
    statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  const fs = { readFile, fileExists, realpath: (file: string) => realpathSync(file) };
  return adjusting('esmx:vue-type-files', ({ script }) => ({ script: { fs, ...script } }));
}
