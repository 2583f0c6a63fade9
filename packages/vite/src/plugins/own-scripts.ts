import type { BuildSide, Variables } from '@esmx/core/builder';
import { type ESTree, type Plugin, parseSync, type Rolldown } from 'vite';
import { NO_SCRIPT, ownScriptOf } from '../job.ts';
import { withFileUrls } from './file-urls.ts';

type Rewrite = (code: string, file: string, context: Rolldown.TransformPluginContext) => string;

/** Variables, URLs of files and root-relative URLs. Rolldown tests it without calling into JavaScript. */
const MAY_CHANGE = /\benv\b|new URL\(|["'`(]\/[^/>]/;

/** Vite's native parser takes a sixth of the time of core's, to which the doubtful cases are left. */
function parsed(source: string, file: string): ESTree.Program | undefined {
  // Core's walker does not know such a field of a class.
  if (/\baccessor\s/.test(source)) return undefined;
  const result = parseSync(file, source, {
    lang: 'js',
    sourceType: 'module',
    preserveParens: false,
  });
  return result.errors.length === 0 ? result.program : undefined;
}

/** No line moves in any of these, so the source map stays as it is. */
function rewriting(name: string, root: string, rewrite: Rewrite, code?: RegExp): Plugin {
  return {
    name,
    transform: {
      filter: { id: { exclude: [NO_SCRIPT, /^\0/] }, code },
      handler(source, id) {
        const file = ownScriptOf(id, root);
        const changed = file ? rewrite(source, file, this) : source;
        return changed === source ? undefined : { code: changed, map: null };
      },
    },
  };
}

/** Rewrites the module's own code, once it is plain JavaScript. */
export function ownScripts(side: BuildSide, variables: () => Variables): Plugin[] {
  const { root } = side.module;
  // Before Vite defines constants and takes up `new URL`.
  const early = rewriting(
    'esmx:own-scripts',
    root,
    (source, file, context) => {
      const code = variables().rewrite(side.withPublicUrls(source, side.folderUrl), file);
      return withFileUrls(code, file, side.env, context);
    },
    MAY_CHANGE,
  );
  if (side.env === 'client') return [early];
  // After it has made `import()` calls of `import.meta.glob`.
  const marks = rewriting('esmx:marks', root, (code, file) =>
    side.withMarks(code, file, parsed(code, file)),
  );
  return [early, { ...marks, enforce: 'post' }];
}
