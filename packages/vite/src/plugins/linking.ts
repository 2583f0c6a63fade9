import { absentAddon } from '@esmx/core/builder';
import { partOf } from '@esmx/import';
import { normalizePath, type Plugin, type Rolldown } from 'vite';
import type { Link, Linker } from '../linker.ts';

type Resolved = Rolldown.PartialResolvedId | string;

/** Lets the dev server have its own way with some links. */
export type Detour = (link: Link) => Resolved | undefined;

type Resolve = (
  context: Rolldown.PluginContext,
  request: string,
  importer: string,
  options: Pick<Rolldown.PluginContextResolveOptions, 'kind' | 'custom'>,
) => Promise<Rolldown.ResolvedId | null>;

/**
 * Nearly every file imports the framework, and each asking goes to Rolldown and back through the
 * plugins. It keeps answers and not promises, since finding one may lead to the same question.
 */
function rememberingResolver(): Resolve {
  const answers = new Map<string, Rolldown.ResolvedId>();
  return async (context, request, importer, { kind, custom }) => {
    const question = `${kind} ${request} ${importer}`;
    // In dev an answer changes as dependencies are optimized.
    const isSteady = context.environment?.mode === 'build' && !custom;
    const answer =
      (isSteady && answers.get(question)) ||
      (await context.resolve(request, importer, { kind, custom: { ...custom, esmx: true } }));
    if (isSteady && answer) answers.set(question, answer);
    return answer;
  };
}

/** A part does nothing by loading, so the import of a name that is not used can go. */
function externalOf(id: string): Resolved {
  return { id, external: true, ...(partOf(id) && { moduleSideEffects: false }) };
}

/**
 * Leaves linked modules and shared packages as bare imports, for the import map to resolve. It uses
 * nothing of Vite's, so that it also works where dependencies are optimized.
 */
export function linking(linker: Linker, detour?: Detour): Plugin {
  const vue = linker.side.env === 'server' ? linker.vue : undefined;
  const resolve = rememberingResolver();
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
        if ('external' in link) return externalOf(link.external);
        if ('generated' in link) return link.generated;
        const [next, from] =
          'file' in link ? [normalizePath(link.file), importer] : [link.request, link.importer];
        return resolve(this, next, from, { kind, custom });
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
