// The path syntax of path-to-regexp 6, which a test holds this to. That library is a tenth of what
// the router may weigh, mostly for options that are never set here.

/** A param, or a group in braces. One without a `pattern` is only its text. */
export interface Key {
  /** Unnamed params are numbered. */
  readonly name: string | number;
  readonly prefix: string;
  readonly pattern: string;
  readonly suffix: string;
  /** `?`, `*`, `+` or empty. */
  readonly modifier: string;
}

export type Token = string | Key;

/** Plain text, up to the `/` or `.` that belongs to a param. */
const TEXT = /^(\\.|(?![./][:(])[^\\:({}*+?])*/s;

export const escapeText = (text: string): string => text.replace(/[.+*?^${}()[\]|\\]/g, '\\$&');

function fail(problem: string): never {
  throw new TypeError(problem);
}

/** A param ends at the text before it too, so that `:a-:b` cannot take more than linear time. */
function defaultPattern(prefix: string, previous: Token | undefined): string {
  if (!prefix && typeof previous === 'object') fail('Two params need text between them');
  const before = prefix || ((previous as string | undefined) ?? '/');
  return /[/#?]/.test(before) ? '[^/#?]+?' : `(?:(?!${escapeText(before)})[^/#?])+?`;
}

export function parse(path: string): Token[] {
  const tokens: Token[] = [];
  let rest = path;
  let unnamed = 0;

  const take = (expected: RegExp): string => {
    const found = expected.exec(rest)?.[0] ?? '';
    rest = rest.slice(found.length);
    return found;
  };
  const takeText = (): string => take(TEXT).replace(/\\(.)/gs, '$1');

  /** What stands before the parenthesis that closes the one just taken. */
  const takeExpression = (): string => {
    const plain = take(/^(\\.|[^\\()])*/s);
    if (take(/^\)/)) return plain;
    if (!take(/^\((?=\?)/)) fail(rest ? 'Write a group as (?:…)' : 'Unbalanced pattern');
    return `${plain}(${takeExpression()})${takeExpression()}`;
  };

  const takeKey = (): Key => {
    const inBraces = take(/^\{/);
    const prefix = (inBraces && takeText()) + take(/^[./]/);
    const name = take(/^:\w+/).slice(1);
    const own = take(/^\((?![?)])/) && takeExpression();
    const suffix = inBraces && takeText();
    if (!(inBraces ? take(/^\}/) : name || own)) fail(`Unexpected "${rest}"`);
    const pattern = own || (name && defaultPattern(prefix, tokens.at(-1)));
    return { name: name || (own && unnamed++), prefix, pattern, suffix, modifier: take(/^[?*+]/) };
  };

  while (rest) tokens.push(takeText() || takeKey());
  return tokens;
}
