// A made-up component library, and a site whose pages each take it in another way.

import { DOCUMENT } from '../support/page.ts';
import { links, module } from '../support/project.ts';
import { builtBy } from '../vite/builders.ts';
import { pkg } from './packages.ts';

const upTo = (count) => Array.from({ length: count }, (_, at) => at);

/** Text by which a test knows a piece of code, long enough to be worth a file. */
const body = (mark, bytes) => JSON.stringify(`<${mark}>`.padEnd(bytes, '.'));

function library(name, json, index = '') {
  const widgets = upTo(12).flatMap((at) => [
    [
      `w${at}.js`,
      `import './w${at}.css'; import { theme } from './theme.js';
      export default () => ({ theme, text: ${body(`${name} ${at}`, 30_000)} });`,
    ],
    [`w${at}.css`, `.${name}${at} { width: ${at + 1}px }`],
  ]);
  const icons = upTo(12).map(
    (at) => `export const icon${at} = () => draw(${body(`icon ${at}`, 30_000)});`,
  );
  return pkg(
    name,
    { type: 'module', exports: { '.': './index.js', './*': './*.js' }, ...json },
    {
      ...Object.fromEntries(widgets),
      'theme.js':
        'export const theme = {}; export let count = 0; export const add = () => ++count;',
      'colors.js': `export const red = 'red';`,
      'inside.js': `import { theme } from '${name}'; export const inside = () => theme;`,
      'icons.js': `import { theme } from './theme.js';
        theme.hasIcons = true;
        export let drawn = 0;
        function draw(text) { drawn++; return text; }
        ${icons.join('\n')}`,
      'index.js': `${upTo(12)
        .map((at) => `export { default as W${at} } from './w${at}.js';`)
        .join('\n')}
        export * from './theme.js'; export * from './icons.js'; export * from './inside.js';
        export * as colors from './colors.js';
        export default { name: '${name}' };
        ${index}`,
    },
  );
}

const PURE = { sideEffects: ['*.css'] };

const PAGES = {
  named: `import { W0, W11, add, count, colors, inside, theme } from 'kit';
    import bySubpath from 'kit/w0';
    import { theirs } from 'b/theirs';
    const spare = () => W11;
    export default () => [W0 === bySubpath, W0().theme === theirs, inside() === theme, add() === count, colors.red];`,
  other: `import { W1 as One } from 'kit'; export default () => [One().text.slice(0, 7)];`,
  icon: `import { icon3, drawn } from 'kit'; import { theirs } from 'b/theirs';
    export default () => { const before = drawn; return [icon3().slice(0, 8), drawn - before, theirs.hasIcons]; };`,
  namespace: `import * as all from 'kit'; import { theirs } from 'b/theirs';
    export default () => [Object.keys(all).filter((name) => name[0] !== '_').length, all.theme === theirs];`,
  default: `import kit, { theme } from 'kit'; import { theirs } from 'b/theirs';
    export default () => [kit.name, theme === theirs];`,
  lazy: `import { theirs } from 'b/theirs';
    export default async () => { const all = await import('kit'); return [Object.keys(all).filter((name) => name[0] !== '_').length, all.theme === theirs]; };`,
  required: `import all from 'requires-kit'; import { theirs } from 'b/theirs';
    export default () => [typeof all.kit.W7, all.kit.theme === theirs];`,
  effects: `import { W0 } from 'loud'; import { W1 } from 'plain';
    export default () => [typeof W0, typeof W1, globalThis.loudRan];`,
  worker: `export default () => import.meta.env.SSR ? ['<icon 2>'] : new Promise((resolve) => {
      new Worker(new URL('./thread.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => resolve([data]);
    });`,
};

const LOAD = `export const load = async (name) => {
  const { pages } = await import('a/pages');
  return JSON.stringify(await (await pages[name]()).default());
};`;

/** The remote `b` is built by the other builder. It takes its theme by the part, whatever the page does. */
export const kitSite = (builder) =>
  builtBy(
    'vite',
    {
      ...Object.fromEntries([
        ...library(
          'kit',
          PURE,
          `if (process.env.NODE_ENV !== 'production') console.log('Mind the gap');`,
        ),
        ...library('loud', PURE, 'globalThis.loudRan = true;'),
        ...library('plain', {}),
        ...pkg('requires-kit', {}, { 'index.js': `exports.kit = require('kit');` }),
      ]),
      ...module('libs', {
        options: { types: false, modules: { exports: ['pkg:kit', 'pkg:loud', 'pkg:plain'] } },
      }),
      ...module('b', {
        options: {
          types: false,
          modules: { links: links('libs'), exports: [{ theirs: './src/theirs.js' }] },
        },
        files: { 'src/theirs.js': `export { theme as theirs } from 'kit';` },
      }),
      ...module('a', {
        options: {
          types: false,
          modules: { links: links('libs', 'b'), exports: [{ pages: './src/pages.js' }] },
        },
        files: {
          ...Object.fromEntries(
            Object.entries(PAGES).map(([name, code]) => [`src/${name}.js`, code]),
          ),
          'src/thread.js': `import { icon2 } from 'kit'; postMessage(icon2().slice(0, 8));`,
          'src/pages.js': `export const pages = {
            ${Object.keys(PAGES).map((name) => `${name}: () => import('./${name}.js')`)}
          };`,
        },
      }),
      ...module('hub', {
        options: `{
          types: false,
          modules: ${JSON.stringify({ links: links('a') })},
          async server(esmx) {
            const { createServer } = await import('node:http');
            const render = async (req, res) => {
              const query = Object.fromEntries(new URL(req.url, 'http://hub').searchParams);
              const { html } = await esmx.render({ ...query, params: query });
              if (query.nonce) res.setHeader('content-security-policy', "script-src 'self' 'nonce-" + query.nonce + "'");
              res.setHeader('content-type', 'text/html').end(html);
            };
            createServer((req, res) => esmx.middleware(req, res, () => render(req, res))).listen(process.env.PORT, '127.0.0.1');
          },
        }`,
        files: {
          'src/load.js': LOAD,
          'src/entry.client.ts': `import { load } from './load.js';
            load(new URL(location.href).searchParams.get('page')).then((text) => { document.querySelector('#browser').textContent = text; });`,
          'src/entry.server.ts': `import { load } from './load.js';
            export default async (rc) => {
              const text = (await load(rc.params.page)).replaceAll('<', '&lt;');
              const html = '<pre id="server">' + text + '</pre><pre id="browser"></pre><p class="kit0"></p>';
              await rc.commit();
              ${DOCUMENT}
            };`,
        },
      }),
    },
    builder === 'vite' ? ['libs', 'a'] : ['b'],
  );
