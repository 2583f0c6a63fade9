import { createHash } from 'node:crypto';
import { links, module } from '../support/project.ts';

/** A prebuilt module, written by hand so that a test can have dozens without a bundler. */
export function prebuilt(
  name,
  { linked = [], imports = [], packages = {}, bundled = {}, css = '', bytes = 100 },
) {
  const offered = Object.keys(packages).length > 0 ? Object.keys(packages) : ['routes'];
  const contents = { 'main.js': `throw new Error('RAN ${name}');`.padEnd(bytes), 'main.css': css };
  const files = {};
  for (const env of ['client', 'server']) {
    for (const [file, text] of Object.entries(contents))
      files[`${name}/dist/${env}/${file}`] = text;
    const mapped = (keys, make) => Object.fromEntries(keys.map((key) => [key, make(key)]));
    files[`${name}/dist/${env}/manifest.json`] = {
      format: 1,
      name,
      version: '1.4.0',
      env,
      hash: name,
      links: links(...linked),
      ranges: {},
      exports: mapped(offered, (key) => ({
        chunk: 'main',
        names: ['default'],
        package: packages[key] && { name: key, version: packages[key] },
      })),
      imports: mapped(imports, () => ({ names: {}, importer: 'src/routes.ts' })),
      bundled,
      chunks: { main: { js: ['main.js'], css: ['main.css'], assets: [], imports } },
      files: mapped(Object.keys(contents), (file) => ({
        size: contents[file].length,
        integrity: `sha256-${createHash('sha256').update(contents[file]).digest('base64')}`,
        immutable: false,
      })),
    };
  }
  return files;
}

const PROVIDERS = { react: '19.3.1', vue: '3.5.47', lodash: '4.18.1', d3: '7.9.0' };

/** A hub, five providers and as many remotes as make `total` modules. */
export function wideSite(total) {
  const kinds = Object.keys(PROVIDERS);
  const remotes = Array.from({ length: total - 6 }, (_, at) =>
    at === 7 ? 'a-remote-with-a-very-long-name-indeed' : `team-${at + 1}`,
  );
  return Object.assign(
    module('hub', { options: { modules: { links: links(...remotes) } } }),
    prebuilt('base', { packages: { router: '0.1.0' }, bytes: 30_000 }),
    ...kinds.map((kind, at) =>
      prebuilt(`npm-${kind}`, {
        packages: { [kind]: PROVIDERS[kind] },
        ...(at < 2 && { linked: ['base'], imports: ['router'] }),
        bytes: 190_000 / (at + 1),
      }),
    ),
    ...remotes.map((name, at) => {
      const used = [
        kinds[at % 2],
        ...(at % 5 === 0 ? ['lodash'] : []),
        ...(at % 8 === 1 ? ['d3'] : []),
      ];
      return prebuilt(name, {
        linked: used.map((kind) => `npm-${kind}`),
        imports: [...used, 'router'],
        bundled: at % 9 === 0 ? { 'date-fns': { version: '4.1.0', bytes: 20_000 } } : {},
        css: at < 2 ? 'a[title="<img src=x>"] { color: red }' : '',
        bytes: 4000 + ((at * 7919) % 60_000),
      });
    }),
  );
}
