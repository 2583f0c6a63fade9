import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Env } from '@esmx/core';
import { Insertions, MEDIA, parseScript } from '@esmx/core/builder';
import { simple } from 'acorn-walk';
import { normalizePath, type Rolldown } from 'vite';

/** Root-relative on both sides, so that hydration finds no difference. A real URL cannot be. */
const RELATIVE_URL = `
function __esmx_url(href) {
  const { search, hash } = new URL(href, 'x:/');
  const values = { href, pathname: href.replace(/[?#].*/, ''), search, hash, origin: '', protocol: '', toString: () => href, toJSON: () => href };
  return Object.create(URL.prototype, Object.getOwnPropertyDescriptors(values));
}`;

/** Any other file that server code points at is the server's own, and lies beside its scripts. */
function serverUrl(file: string, context: Rolldown.TransformPluginContext): string {
  if (context.environment.mode === 'dev') return pathToFileURL(file).href;
  const source = readFileSync(file);
  const hash = createHash('sha256').update(source).digest('hex').slice(0, 10);
  const fileName = `files/${hash}.${path.basename(file).replace(/[^\w.-]+/g, '_')}`;
  context.emitFile({ type: 'asset', fileName, source });
  context.addWatchFile(file);
  return `./${fileName}`;
}

/** `new URL('./file', import.meta.url)`, which Vite follows for the browser alone. */
export function withFileUrls(
  source: string,
  importer: string,
  env: Env,
  context: Rolldown.TransformPluginContext,
): string {
  const program = /new URL\([^)]*import\.meta\.url/.test(source) && parseScript(source);
  if (!program) return source;
  const insertions = new Insertions();
  const imports: string[] = [];
  simple(program, {
    NewExpression(node) {
      const [first, base] = node.arguments;
      const text = (part: { start: number; end: number }): string =>
        source.slice(part.start, part.end);
      if (
        text(node.callee) !== 'URL' ||
        first?.type !== 'Literal' ||
        !base ||
        text(base) !== 'import.meta.url'
      )
        return;
      const file = path.resolve(path.dirname(importer), String(first.value));
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return;
      if (MEDIA.test(file)) {
        const name = `__esmx_file${imports.length}`;
        imports.push(
          `\nimport ${name} from ${JSON.stringify(`${normalizePath(file)}?url&no-inline`)};`,
        );
        insertions.replace(node, `__esmx_url(${name})`);
      } else if (
        env === 'server' &&
        !/Worker\(\s*$/.test(source.slice(0, node.start).slice(-200))
      ) {
        insertions.replace(first, JSON.stringify(serverUrl(file, context)));
      }
    },
  });
  return insertions.applyTo(source) + imports.join('') + (imports.length > 0 ? RELATIVE_URL : '');
}
