// Made-up packages, one for each way in which real ones lay out their subpaths.

const counter = 'export let count = 0; export function add() { count++; }';

export function pkg(name, json, files) {
  const all = { 'package.json': { name, version: '1.0.0', ...json }, ...files };
  return Object.entries(all).map(([file, text]) => [`node_modules/${name}/${file}`, text]);
}

/** The same cases, for a package whose subpaths are entries and for one that has them in packs. */
function cases(at) {
  return {
    [`${at}index.js`]: `export * from './inner/body.js'; export { default as Button } from './button/index.js';`,
    [`${at}inner/body.js`]: counter,
    [`${at}inner/aside.js`]: 'export const aside = {};',
    [`${at}button/index.js`]: `import { add } from '../inner/body.js'; export default { add };`,
    [`${at}left.js`]: `export { aside } from './inner/aside.js'; export { count as total } from './inner/body.js';`,
    [`${at}right.js`]: `export * from './inner/aside.js'; export * from 'state'; export { level as renamed } from 'state';`,
    [`${at}effect.js`]: 'globalThis.effectRan = true;',
    [`${at}later.js`]: `export const load = () => import('./inner/aside.js'); export const far = () => import('far');`,
    [`${at}awaited.js`]: 'export const value = await Promise.resolve(7);',
    [`${at}old.cjs`]: `const all = () => 'called'; for (const key of ['made']) all[key] = key; module.exports = all;`,
    [`${at}pigment.js`]: `export * from 'absent-peer';`,
    [`${at}stray.js`]: `export * from 'stray-peer';`,
    [`${at}broken.js`]: 'export const = ;',
    [`${at}disk.js`]: `export { sep } from 'node:path';`,
    [`${at}button/style.js`]: `import '../base.js'; import './button.css';`,
    [`${at}base.js`]: `import './base.css';`,
    [`${at}base.css`]: '.base { width: 11px }',
    [`${at}button/button.css`]: '.button { width: 12px }',
    [`${at}light.js`]: `import './light.css'; export const theme = 'light';`,
    [`${at}light.css`]: '.theme { width: 13px }',
    [`${at}dark.js`]: `import './dark.css'; export const theme = 'dark';`,
    [`${at}dark.css`]: '.theme { width: 99px !important }',
  };
}

const peers = {
  sideEffects: true,
  peerDependencies: { 'absent-peer': '*', 'stray-peer': '*', state: '*', far: '*' },
  peerDependenciesMeta: { 'absent-peer': { optional: true }, 'stray-peer': { optional: true } },
};

const fillers = Array.from({ length: 300 }, (_, at) => [
  `es/filler-${at}.js`,
  `export default ${at};`,
]);

export const PACKAGES = Object.fromEntries([
  ...pkg(
    'few',
    {
      ...peers,
      type: 'module',
      exports: {
        '.': './dist/index.js',
        './button': './dist/button/index.js',
        './old': './dist/old.cjs',
        './side': { browser: './dist/browser.js', default: './dist/server.js' },
        './inner/*': null,
        './*': './dist/*.js',
      },
    },
    {
      ...cases('dist/'),
      'dist/browser.js': `export default 'browser';`,
      'dist/server.js': `export default 'server';`,
    },
  ),
  ...pkg(
    'many',
    { ...peers, main: 'lib/index.js', module: 'es/index.js' },
    {
      ...cases('es/'),
      ...Object.fromEntries(fillers),
      'es/index.js': `import { wrap } from 'helper'; import { themed } from 'themed';
        ${cases('')['index.js']} export const wrapped = wrap(themed);`,
      'lib/index.js': `throw new Error('A second copy.');`,
      'lib/button/index.js': `throw new Error('A second copy.');`,
      'dist/many.js': `throw new Error('A bundle.');`,
    },
  ),
  ...pkg(
    'twins',
    {
      exports: {
        '.': { import: './es/index.mjs', require: './lib/index.js' },
        './es': { import: './es/index.mjs' },
        './lib': { require: './lib/index.js' },
        './es/*.mjs': { import: './es/*.mjs' },
        './es/*': { import: './es/*.mjs' },
        './lib/*': { require: './lib/*.js' },
      },
    },
    {
      'es/index.mjs': `export * from './part.mjs';`,
      'es/part.mjs': 'export const part = {};',
      'lib/index.js': 'exports.part = {};',
      'lib/part.js': 'exports.part = {};',
      'lib/style.js': `Object.defineProperty(exports, Symbol.toStringTag, { value: "Module" });\nrequire('./style.css');`,
      'lib/style.css': '.twin { width: 14px }',
    },
  ),
  ...pkg('headless', { type: 'module', exports: { './a': './a.js' } }, { 'a.js': counter }),
  ...pkg('starred', { type: 'module' }, { 'index.js': counter, 'a/b.js': counter }),
  ...pkg('some', { type: 'module' }, { 'index.js': counter, 'a/b.js': counter, 'c.js': counter }),
  // Two shared packages with a dependency in common, one of which imports the other.
  ...pkg(
    'helper',
    { type: 'module' },
    { 'index.js': `'use client'; export var wrap = (x) => [x, Math.random()];` },
  ),
  ...pkg(
    'themed',
    { type: 'module' },
    { 'index.js': `import { wrap } from 'helper'; export const themed = wrap(1);` },
  ),
  ...pkg('stray-peer', {}, { 'index.js': 'exports.stray = 1;' }),
  ...pkg('far', { type: 'module' }, { 'index.js': `export const far = 'far';` }),
  ...pkg(
    'state',
    { type: 'module' },
    {
      'index.js': `export * from './forms.js';
        export let level = 0;
        export function raise() { const before = level; level += 1; return before; }`,
      'forms.js': `var a = 0, b = 0, c = 0, d = 0, e;
        export { a as postfix, b as picked, c as looped, d as shadowed, e as default, e as lazy };
        export function change(seen) {
          const old = a++;
          ({ b = 1 } = {});
          for (c of [5, 6]) seen();
          ((d) => { d = 9; })();
          e ??= old + 3;
        }`,
    },
  ),
  ...pkg(
    'requires-state',
    {},
    { 'index.js': `const all = require('state'); exports.read = () => all.level;` },
  ),
]);
