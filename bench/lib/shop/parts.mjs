// The realistic page: a shop's category inside the site's shell. Every side takes these same parts.
import fs from 'node:fs';

export const PAGE = '/shop/kitchen';

const sourcesIn = (folder) =>
  fs
    .readdirSync(new URL(folder, import.meta.url))
    .filter((name) => /\.(jsx?|vue|css)$/.test(name))
    .map((name) => [name, fs.readFileSync(new URL(folder + name, import.meta.url), 'utf8')]);

/**
 * The components, data and styles for `framework`, as files under `folder`. Another side's `link`
 * takes the place of ours: its `tag`, the `prop` for the target, and its `importLine`, if any.
 */
export function parts(framework, folder, link) {
  const relinked = (source) =>
    source
      .replace(/^import \{ RouterLink \}.*/m, link.importLine ?? '')
      .replaceAll('RouterLink', link.tag)
      .replace(/\bto=/g, `${link.prop}=`);
  return Object.fromEntries(
    [...sourcesIn('./'), ...sourcesIn(`./${framework}/`)].map(([name, source]) => [
      `${folder}/${name}`,
      link ? relinked(source) : source,
    ]),
  );
}
