import { Insertions, parseScript } from '@esmx/core/builder';
import { rspack } from '@rspack/core';
import { simple } from 'acorn-walk';
import { rewritingOwnScripts } from '../own-scripts.ts';
import { type Feature, ownFile } from '../target.ts';

const HOT = 'import.meta.hot';

const IMPORT = `\nimport { hotContextOf as __esmx_hot } from ${JSON.stringify(ownFile('runtime/hot-context.js'))};`;

/** Gives a file that mentions `import.meta.hot` a context of its own. */
function withContext(source: string): string {
  const program = source.includes(HOT) && parseScript(source);
  if (!program) return source;
  const insertions = new Insertions();
  simple(program, {
    MemberExpression(node) {
      if (source.slice(node.start, node.end) !== HOT) return;
      insertions.replace(node, '__esmx_hot(__webpack_module__)');
    },
  });
  const code = insertions.applyTo(source);
  return code === source ? source : code + IMPORT;
}

/** `import.meta.hot`. Where there are no hot updates it is undefined, and its branch is dropped. */
export const hotContext: Feature = (config, { esmx, hot }) => {
  config.plugins.push(new rspack.DefinePlugin({ [HOT]: 'undefined' }));
  if (hot) config.module.rules.push(rewritingOwnScripts(esmx.root, 'hot-context', withContext));
};
