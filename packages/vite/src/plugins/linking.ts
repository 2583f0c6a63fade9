import { absentAddon } from '@esmx/core/builder';
import { normalizePath, type Plugin, type Rolldown } from 'vite';
import type { Link, Linker } from '../linker.ts';

type Resolved = Rolldown.PartialResolvedId | string;

/** Lets the dev server have its own way with some links. */
export type Detour = (link: Link) => Resolved | undefined;

/**
 * Leaves linked modules and shared packages as bare imports, for the import map to resolve. It uses
 * nothing of Vite's, so that it also works where dependencies are optimized.
 */
export function linking(linker: Linker, detour?: Detour): Plugin {
  const vue = linker.side.env === 'server' ? linker.vue : undefined;
  return {
    name: 'esmx:linking',
    enforce: 'pre',
    resolveId: {
      filter: { id: /^[\w@]/ },
      async handler(request, importer, { kind, custom }) {
        if (!importer || custom?.esmx) return undefined;
        const link = await linker.link(request, importer, kind === 'require-call');
        const other = link && detour?.(link);
        if (!link || other) return other;
        if ('external' in link) return { id: link.external, external: true };
        if ('generated' in link) return link.generated;
        const [next, from] =
          'file' in link ? [normalizePath(link.file), importer] : [link.request, link.importer];
        return this.resolve(next, from, { kind, custom: { ...custom, esmx: true } });
      },
    },
    load: {
      filter: { id: [/^\0esmx:required:/, /\/node_modules\/.*\.node$/] },
      handler: (id) => linker.load(id) ?? absentAddon(id),
    },
    transform: vue && {
      filter: { id: vue.serverAdditions.map(({ file }) => file) },
      handler(code, id) {
        const addition = vue.serverAdditions.find(({ file }) => file.test(id));
        return addition && { code: code + addition.code, map: null };
      },
    },
  };
}
