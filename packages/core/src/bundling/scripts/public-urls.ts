import path from 'node:path';
import type { AnyNode, CallExpression, Literal, NewExpression, TemplateLiteral } from 'acorn';
import { ancestor } from 'acorn-walk';
import type { PublicMatch } from '../../module/conventions/public-folder.ts';
import { applyEdits, type Edit, parseScript } from './edits.ts';

export interface PublicUrlsOptions {
  folder: string;
  publicFiles: readonly string[];
  match(url: string): PublicMatch | undefined;
  /** A site's files are at the root as well, so only what its markup shows has to follow a base. */
  isSite: boolean;
  /** Code that gives the URL of the module's folder. */
  publicPath: string;
}

/** Stands for the public path in a string, until that is written as code. */
const MARK = '\uFDD0';

const SHOWN = /^(src|srcset|poster)$/i;
const ATTRIBUTE = /(?<=\s([\w:-]+)=(["']))\/.*?(?=\2)/g;
const CSS_URL = /(?<=\burl\(\s*(["']?))\/.*?(?=\1\s*\))/g;
const CANDIDATE = /(?<=^|,\s*)\/[^\s,]+(?=\s+[\d.]+[wx]\b|\s*,|$)/g;

/** The calls in which compiled templates hold the text between tags. */
const WITH_TEXT = /(create(Element|Text)(VNode|Block)|toDisplayString|ssrInterpolate|\._[vs])$/;

/** Marks the URLs in one script's strings. */
class Marker {
  readonly #options: PublicUrlsOptions;

  constructor(options: PublicUrlsOptions) {
    this.#options = options;
  }

  /** A string that is a URL or a `srcset`. `name` is that of the attribute that gets it. */
  value(text: string, name: string): string {
    if (this.#options.isSite && !SHOWN.test(name)) return text;
    const whole = this.#url(text);
    return whole === text ? text.replace(CANDIDATE, (url) => this.#url(url)) : whole;
  }

  /** The URLs inside a piece of HTML or CSS. */
  markup(text: string): string {
    const marked = text.replace(ATTRIBUTE, (value, name) => this.value(value, name));
    return this.#options.isSite ? marked : marked.replace(CSS_URL, (url) => this.#url(url));
  }

  /** Whether a template such as `/flags/${code}.svg` can give a public file. */
  fits(pieces: string[], name: string): boolean {
    if (this.#options.isSite && !SHOWN.test(name)) return false;
    if (!pieces[0]?.startsWith('/') || !/\.\w+$/.test(pieces.at(-1) ?? '')) return false;
    const escaped = pieces.map((piece) => piece.replace(/[^\w/]/g, '\\$&'));
    const pattern = new RegExp(`^${escaped.join('[^/]*')}$`);
    return this.#options.publicFiles.some((file) => pattern.test(`/${file}`));
  }

  #url(text: string): string {
    const found = this.#options.match(text);
    // A path with no extension may as well be a page's.
    return found && path.extname(found.name) ? MARK + found.url : text;
  }
}

function calleeOf({ callee }: CallExpression | NewExpression, source: string): string {
  return source.slice(callee.start, callee.end);
}

/** The attribute that a string is the value of, as far as compiled templates tell. */
function attributeOf(above: AnyNode[]): string {
  const holder = above.findLast(({ type }) => !/Literal$|^(Conditional|Logical)/.test(type));
  const isCall = holder?.type === 'CallExpression';
  const key = holder?.type === 'Property' ? holder.key : isCall ? holder.arguments[0] : undefined;
  return key?.type === 'Identifier' ? key.name : key?.type === 'Literal' ? String(key.value) : '';
}

/** Whether a string is one that code compares, appends, imports or shows, rather than a URL. */
function isOtherText(above: AnyNode[], source: string): boolean {
  const parent = above.at(-2);
  if (!parent || attributeOf(above) === 'children') return true;
  if (parent.type === 'CallExpression') {
    const callee = calleeOf(parent, source);
    return callee === 'require' || WITH_TEXT.test(callee);
  }
  if (parent.type === 'NewExpression') return calleeOf(parent, source) === 'URL';
  if (parent.type === 'BinaryExpression')
    return parent.operator !== '+' || parent.right === above.at(-1);
  return /^(Import|ExportAll|ExportNamed|SwitchCase|MemberExpression)/.test(parent.type);
}

function editsIn(source: string, options: PublicUrlsOptions): Edit[] {
  const marker = new Marker(options);
  const edits: Edit[] = [];
  const mark = (text: string, above: AnyNode[]): string =>
    marker.markup(isOtherText(above, source) ? text : marker.value(text, attributeOf(above)));

  const literal = (node: Literal, _: unknown, above: AnyNode[]): void => {
    if (typeof node.value !== 'string' || !node.value.includes('/')) return;
    const parts = mark(node.value, above).split(MARK);
    const code = parts.map((part) => JSON.stringify(part)).join(` + ${options.publicPath} + `);
    if (parts.length > 1) edits.push({ ...node, text: `(${code})` });
  };
  const template = ({ quasis }: TemplateLiteral, _: unknown, above: AnyNode[]): void => {
    const pieces = quasis.map(({ value }) => value.raw);
    const marked = pieces.map((raw) => (quasis.length > 1 ? marker.markup(raw) : mark(raw, above)));
    if (
      quasis.length > 1 &&
      !isOtherText(above, source) &&
      marker.fits(pieces, attributeOf(above))
    ) {
      marked[0] = MARK + marked[0]?.slice(1);
    }
    for (const [at, quasi] of quasis.entries()) {
      const text = marked[at]?.replaceAll(MARK, `\${${options.publicPath}}`);
      if (text && text !== pieces[at]) edits.push({ ...quasi, text });
    }
  };
  // The bundler takes `new URL('/logo.svg', import.meta.url)` as it takes any other file.
  const url = (node: NewExpression): void => {
    const [first, base] = node.arguments;
    const found = first?.type === 'Literal' && options.match(String(first.value));
    if (!found || !base || source.slice(base.start, base.end) !== 'import.meta.url') return;
    edits.push({ ...first, text: JSON.stringify(path.join(options.folder, found.name)) });
  };
  const program = parseScript(source);
  if (program)
    ancestor(program, { Literal: literal, TemplateLiteral: template, NewExpression: url });
  return edits;
}

/**
 * Points the root-relative URLs of public files at the module's own folder. It reads compiled code,
 * in which the attributes of JSX and of every kind of template have become strings.
 */
export function withPublicUrls(source: string, options: PublicUrlsOptions): string {
  return /["'`(]\/[^/>]/.test(source) ? applyEdits(source, editsIn(source, options)) : source;
}
