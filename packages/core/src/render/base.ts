/** What server builds write in place of the base, unless `basePathPlaceholder` says otherwise. */
export const BASE_PLACEHOLDER = '[[[___GEZ_DYNAMIC_BASE___]]]';

const STANDARD = [BASE_PLACEHOLDER, '[[[___ESMX_DYNAMIC_BASE___]]]'];

/** Makes a base fit to stand before `/module/file` in an attribute, in JSON and in CSS. */
export function normalizeBase(base: string): string {
  if (base === '') return '';
  // Not `&`, quotes or brackets. Only an address such as `http://[::1]` keeps its own.
  const [, origin = '', rest = ''] = /^(https?:\/\/\[[\da-f:]+\])?(.*)$/is.exec(base) ?? [];
  const safe = origin + rest.replace(/[^\w.~:/@%+,;=!*-]/gu, percentEncode);
  let end = safe.length;
  while (safe[end - 1] === '/') end--;
  const trimmed = safe.slice(0, end);
  return trimmed === '' || /^(https?:\/\/|\/)/i.test(trimmed) ? trimmed : `/${trimmed}`;
}

export function percentEncode(text: string): string {
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

const known = new WeakMap<readonly string[], readonly string[]>();

/** The placeholders of a site: those it was built with, and those of the hub's option. */
export function placeholdersOf(
  built: readonly string[],
  option: string | false | undefined,
): readonly string[] {
  let all = known.get(built);
  if (!all) {
    all = [...new Set([...built, ...(option === false ? [] : STANDARD.concat(option ?? []))])];
    known.set(built, all);
  }
  return all;
}
