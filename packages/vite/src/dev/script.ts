import { isBuiltin } from 'node:module';
import type { Env } from '@esmx/core';
import { AFTER_STYLES, Insertions, isBare } from '@esmx/core/builder';
import { type Export, type Import, parse } from 'es-module-lexer';
import { BASE, CLIENT_SCRIPT, endingOf, LEFT_OUT, readImport, stemOf } from './urls.ts';

/** A module as Vite compiled it, with imports that lead to files beside it. */
export interface Script {
  code: string;
  /** The stylesheet that it stands for. */
  css: string | undefined;
  /** The modules that it imports, by URL. `at` counts a file's `import()` calls. */
  imports: { url: string; at?: number }[];
  /** The specifiers that are left bare. */
  externals: string[];
  /** The requests that Vite found nothing for, which it allows on a server. */
  unresolved: string[];
  exports: readonly Export[];
  /** By what they became, the URLs of its imports. */
  urls: Map<string, string>;
}

/** How Vite hands a stylesheet's text to its client. Ours takes the name of a file. */
const CSS = /(?<=^const __vite__css = )".*"$/m;

function isLiteral(item: Import): item is Import & { specifier: string } {
  return typeof item.specifier === 'string' && !(item.type === 'dynamic' && item.glob);
}

/** What an import becomes, which is noted in `script`. */
function redirect(specifier: string, at: number | undefined, env: Env, script: Script): string {
  if (specifier.startsWith(LEFT_OUT)) {
    script.externals.push(specifier.slice(LEFT_OUT.length));
    return specifier.slice(LEFT_OUT.length);
  }
  if (specifier === `${BASE}@vite/client`) return `./${CLIENT_SCRIPT}`;
  if (!/^\/(?!\/)/.test(specifier)) {
    if (!isBuiltin(specifier) && (isBare(specifier) || specifier.startsWith('.')))
      script.unresolved.push(specifier);
    return specifier;
  }
  const { url, query } = readImport(specifier);
  const relative = `./${stemOf(url)}${endingOf(env)}${query}`;
  script.imports.push({ url, at });
  script.urls.set(relative, url);
  return relative;
}

export function readScript(compiled: string, url: string, env: Env): Script {
  const [text] = CSS.exec(compiled) ?? [];
  const source = text ? compiled.replace(CSS, JSON.stringify(`${stemOf(url)}.css`)) : compiled;
  const script: Script = {
    code: '',
    css: text && JSON.parse(text),
    imports: [],
    externals: [],
    unresolved: [],
    exports: [],
    urls: new Map(),
  };
  const insertions = new Insertions();
  let lazyCount = 0;
  for (const item of parse(source)[0].filter(isLiteral)) {
    const isLazy = item.type === 'dynamic';
    const specifier = JSON.stringify(
      redirect(item.specifier, isLazy ? lazyCount++ : undefined, env, script),
    );
    // The place of a static import leaves out its quotes.
    insertions.replace(isLazy ? item : { start: item.start - 1, end: item.end + 1 }, specifier);
    if (isLazy && env === 'client') insertions.open(item.importEnd, AFTER_STYLES);
  }
  script.code = insertions.applyTo(source);
  script.exports = parse(script.code)[1];
  return script;
}
