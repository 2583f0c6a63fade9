/** `@scope/name/sub` gives `@scope/name`, and `name/sub` gives `name`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** The keys that a subpath may stand under, best first: `a/index.js` gives `a/index` and `a`. */
export function spellingsOf(specifier: string): string[] {
  const name = packageNameOf(specifier);
  const bare = name + specifier.slice(name.length).replace(/\.[cm]?js$|\/$/, '');
  return bare !== name && bare.endsWith('/index')
    ? [bare, bare.slice(0, -'/index'.length)]
    : [bare];
}

/** Whether a name is safe as a specifier, a URL path and a folder, as npm's names are. */
export function isModuleName(name: string): boolean {
  return /^(@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/.test(name);
}

/** A file name as the path of a URL. */
export function encodePath(file: string): string {
  return file.replace(/[^\w./@~-]/gu, (char) => (char === "'" ? '%27' : encodeURIComponent(char)));
}

/** The part of a version that tells incompatible releases apart: `3` of 3.5.0, `0.4` of 0.4.1. */
export function majorOf(version: string): string {
  return version.split('.', version.startsWith('0.') ? 2 : 1).join('.');
}

/** Whether a path can be claimed: whole segments that are no pattern and need no escaping in HTML. */
export function isMountPath(path: unknown): boolean {
  return typeof path === 'string' && /^(\/[\p{L}\p{N}_~-][\p{L}\p{M}\p{N}_~.-]*)+$/u.test(path);
}

/** The specifier for one name of a package's index, as in `antd/#Button`. No subpath is spelt so. */
export function partSpecifier(whole: string, name: string): string {
  return `${whole}/#${name}`;
}

export function partOf(specifier: string): { whole: string; name: string } | undefined {
  const [whole = '', name] = specifier.split('/#');
  return name === undefined ? undefined : { whole, name };
}
