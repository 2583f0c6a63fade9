import type { LoaderContext } from '@rspack/core';
import { simple } from 'acorn-walk';
import { ownFile } from '../target.ts';
import { applyEdits, type Edit, parseScript } from './edits.ts';

const HOT = 'import.meta.hot';

const IMPORT = `\nimport { hotContextOf as __esmx_hot } from ${JSON.stringify(ownFile('runtime/hot-context.js'))};`;

/** Gives a file that mentions `import.meta.hot` a context of its own. */
export default function hotContext(this: LoaderContext, source: string, map?: string): void {
  const program = source.includes(HOT) && parseScript(source);
  const edits: Edit[] = [];
  if (program) {
    simple(program, {
      MemberExpression({ start, end }) {
        if (source.slice(start, end) !== HOT) return;
        edits.push({ start, end, text: '__esmx_hot(__webpack_module__)' });
      },
    });
  }
  this.callback(null, edits.length > 0 ? applyEdits(source, edits) + IMPORT : source, map);
}
