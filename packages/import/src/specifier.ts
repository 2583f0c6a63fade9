/** `@scope/name/sub` gives `@scope/name`, and `name/sub` gives `name`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** Whether a name is safe as a specifier, a URL path and a folder, as npm's names are. */
export function isModuleName(name: string): boolean {
  return /^(@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/.test(name);
}

/** A file name as the path of a URL. */
export function encodePath(file: string): string {
  return file.replace(/[^\w./@~-]/gu, (char) => (char === "'" ? '%27' : encodeURIComponent(char)));
}
