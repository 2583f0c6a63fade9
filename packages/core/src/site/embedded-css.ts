import { BASE, NONCE } from './template.ts';

const COMMENT = String.raw`/\*.*?\*/`;
const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const URL_TOKEN = String.raw`(?<![\w-])(url\(\s*)(${STRING}|(?:\\.|[^)\\])*)`;
/** Escapes, comments and strings are matched so that nothing in them is taken for a URL. */
const TOKEN = new RegExp(String.raw`\\.|${COMMENT}|${URL_TOKEN}|${STRING}`, 'gis');
const NOT_RELATIVE = /^([a-z][\w+.-]*:|[/#]|\s*$)/i;

/** What would end the element, or stand for something in a `Template`. */
const UNSAFE = new RegExp(`<(?=/[a-z])|[${BASE}${NONCE}]`, 'gi');

const escaped = (char: string): string => `\\${char.charCodeAt(0).toString(16)} `;

/** The text of a built stylesheet for a `style` element. `url` is its own, from the base. */
export function embeddedCss(css: string, url: string): string {
  const folder = BASE + url.slice(0, url.lastIndexOf('/') + 1).replace(/['()]/g, escaped);
  const safe = css.replace(UNSAFE, (char) => (char === '<' ? '<\\' : escaped(char)));
  return safe.replace(TOKEN, (token, opening?: string, target = '') => {
    if (token.startsWith('/*# sourceMappingURL=')) return '';
    const quote = /^["']/.exec(target)?.[0] ?? '';
    const path = quote ? target.slice(1, -1) : target;
    return opening && !NOT_RELATIVE.test(path) ? opening + quote + folder + path + quote : token;
  });
}
