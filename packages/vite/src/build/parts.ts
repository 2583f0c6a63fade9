import path from 'node:path';
import { EFFECTS, fragmentAt } from '@esmx/core/builder';
import type { Plugin } from 'vite';
import { fileOf, NO_SCRIPT } from '../job.ts';
import type { Linker } from '../linker.ts';

/** Has a provider of parts compile its packages' largest modules in fragments. */
export function fragments({ side }: Linker): Plugin | undefined {
  if (!side.mayHaveParts) return undefined;
  return {
    name: 'esmx:fragments',
    enforce: 'pre',
    load: {
      filter: { id: /^[^\0]*\/node_modules\/.*\.m?js(\?esmx-fragment=\w+)?$/ },
      handler(id) {
        const code = side.divided.size > 0 ? fragmentAt(path.normalize(id)) : undefined;
        return code === undefined ? undefined : { code, moduleSideEffects: id.endsWith(EFFECTS) };
      },
    },
  };
}

/** Imports large shared packages by the part. It comes after the plugins that add imports. */
export function takeParts(linker: Linker): Plugin | undefined {
  const { taker } = linker.side;
  if (!taker) return undefined;
  return {
    name: 'esmx:take-parts',
    enforce: 'post',
    transform: {
      order: 'post',
      filter: { id: { exclude: [NO_SCRIPT, /^\0/] }, code: /\bfrom\s*["'][\w@]/ },
      async handler(source, id) {
        const file = fileOf(id);
        if (!file || !taker.mayChange(source)) return undefined;
        const code = await taker.rewrite(source, file, async (request, from) => {
          // An alias of Vite's own may lead a shared package's name elsewhere.
          const isAliased = from === file && !(await this.resolve(request, id))?.external;
          return isAliased ? undefined : linker.fileOf(request, from);
        });
        return code === source ? undefined : { code, map: null };
      },
    },
  };
}
