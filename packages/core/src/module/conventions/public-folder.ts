import { readdirSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';

export function publicFolder(root: string): string {
  return path.join(root, 'public');
}

/**
 * Hidden files are the repository's and the system's. `index.html` is the page of a project that
 * also runs alone, and here the server renders that.
 */
function isServed(name: string): boolean {
  return name === '.well-known' || !(/(^|\/)\.[^/]*$/.test(name) || name === 'index.html');
}

/** What a module's `public/` holds: files by name, with forward slashes, and folders by path. */
export function listPublicFolder(root: string): { names: string[]; folders: string[] } {
  const names: string[] = [];
  const folders = [publicFolder(root)];
  const visit = (name: string, above: string[]): void => {
    const file = path.join(publicFolder(root), name);
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile() && name) names.push(name);
    // A link may lead back up.
    if (!stats?.isDirectory() || above.includes(realpathSync(file))) return;
    folders.push(file);
    const inner = readdirSync(file).map((each) => path.posix.join(name, each));
    for (const each of inner.filter(isServed)) visit(each, [...above, realpathSync(file)]);
  };
  visit('', []);
  return { names: names.sort(), folders };
}

export interface PublicMatch {
  /** The file's name in `public/`. */
  name: string;
  /** Its URL from the module's own, with the query and the fragment that were written. */
  url: string;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Makes the function that finds the public file behind a URL such as `/logo.svg?v=2`. */
export function publicMatcher(names: readonly string[]): (url: string) => PublicMatch | undefined {
  // macOS spells accents in file names in another way than editors do.
  const known = new Map(names.map((name) => [`/${name.normalize()}`, name]));
  return (url) => {
    const [, written = '', rest = ''] = /^([^?#]*)(.*)$/s.exec(url) ?? [];
    const name = known.get(written.normalize()) ?? known.get(decode(written).normalize());
    if (!name) return undefined;
    // Brackets and quotes too, so that it can stand in `url()`.
    const escaped = encodeURIComponent(name).replace(
      /['()]/g,
      (char) => `%${char.charCodeAt(0).toString(16)}`,
    );
    return { name, url: escaped.replaceAll('%2F', '/') + rest };
  };
}
