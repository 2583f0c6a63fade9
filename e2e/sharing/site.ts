import { DOCUMENT } from '../support/page.ts';
import { links, module } from '../support/project.ts';
import { builtBy } from '../vite/builders.ts';
import { PACKAGES } from './packages.ts';

/** Two remotes import the same subpaths, so that a second copy of anything shows. */
const imports = (from) => `
export * as index from '${from.split('/')[0]}';
export { default as Button } from '${from}/button';
export * as left from '${from}/left';
export * as right from '${from}/right';
export * as later from '${from}/later';
export { value } from '${from}/awaited';
export { default as old, made } from '${from}/old${from === 'few' ? '' : '.cjs'}';
export { theme } from '${from}/light';
import '${from}/button/style';`;

const SPELLINGS = `
import * as bare from 'twins';
import * as folder from 'twins/es';
import * as file from 'twins/es/index.mjs';
import * as part from 'twins/es/part';
import * as twin from 'twins/lib';
import * as twinPart from 'twins/lib/part';
import 'twins/lib/style';
import one from 'many/es/button/index.js';
import other from 'many/lib/button';
import { Button } from 'many/lib';
export const parts = [bare, folder, file, part, twin, twinPart].map((each) => each.part);
export const buttons = [one, other, Button];`;

const REAL = `
export { default as lodash } from 'lodash';
export { default as uniqueId } from 'lodash/uniqueId';
export { default as debounce } from 'lodash/debounce.js';
export { default as fp } from 'lodash/fp';
export { useState as compat } from 'preact/compat';
export { useState as hooks } from 'preact/hooks';
export { createStore } from 'solid-js/store';
export { c } from 'react/compiler-runtime';
export { createElement } from 'react';
export { renderToStaticMarkup } from 'react-dom/server';`;

const remote = (name) =>
  module(name, {
    options: {
      types: false,
      modules: {
        links: links('libs', 'base'),
        exports: ['few', 'many', 'spellings', 'real', 'own'].map((each) => `root:src/${each}.ts`),
      },
    },
    files: {
      'src/few.ts': imports('few'),
      'src/many.ts': imports('many/es'),
      'src/spellings.ts': SPELLINGS,
      'src/real.ts': REAL,
      'src/own.ts': `export * from './deep';
        export { level as passedOn } from 'state';
        export { read } from 'requires-state';
        export let own: number = 0;
        export const setOwn = (value: number) => { own = value; };`,
      'src/deep.ts':
        'let inner = 0; export { inner as deep }; export const setDeep = () => ++inner;',
    },
  });

const OBSERVE = `
import * as aFew from 'a/src/few';
import * as bFew from 'b/src/few';
import * as aMany from 'a/src/many';
import * as bMany from 'b/src/many';
import { parts, buttons } from 'a/src/spellings';
import * as aReal from 'a/src/real';
import * as bReal from 'b/src/real';
import { own, setOwn, deep, setDeep, passedOn, read } from 'a/src/own';
import * as state from 'state';
import { level, raise } from 'state';
import side from 'few/side';
import filler from 'many/es/filler-299';
import * as headless from 'headless/a';
import * as starred from 'starred/a/b';
import { count as listed } from 'many/es/inner/body';

async function subpaths(a, b) {
  a.Button.add();
  const { aside } = await a.later.load();
  return {
    isOne: [a.Button === b.index.Button, a.left.aside === b.right.aside, aside === b.left.aside],
    counts: [b.index.count, b.left.total],
    passedOn: [b.right.level, b.right.renamed],
    values: [a.value, a.old(), a.made, a.theme, (await a.later.far()).far],
  };
}

async function observe() {
  const looped = [];
  const before = raise();
  setOwn(4);
  setDeep();
  headless.add();
  starred.add();
  state.change(() => looped.push(state.looped));
  return {
    side,
    few: await subpaths(aFew, bFew),
    many: await subpaths(aMany, bMany),
    others: [filler, headless.count, starred.count, listed, 'effectRan' in globalThis],
    copies: [new Set(parts).size, new Set([...buttons, bMany.Button]).size],
    live: { before, level, member: state.level, passedOn, required: read(), own, deep },
    forms: [state.postfix, state.picked, looped, state.shadowed, state.lazy],
    real: [
      aReal.debounce === bReal.lodash.debounce,
      aReal.uniqueId() !== bReal.uniqueId(),
      aReal.fp.map((n) => n * 2)([1]),
      aReal.compat === bReal.hooks,
      aReal.createStore === bReal.createStore,
      typeof aReal.c,
      aReal.renderToStaticMarkup(bReal.createElement('i')),
    ],
  };
}

export const observed = observe().then(JSON.stringify);`;

const CREATE = {
  rspack: "(await import('@esmx/rspack')).createRspackApp",
  vite: "(await import('@esmx/vite')).createViteApp",
};

/** The remote `b` stays with Rspack, so that with Vite the two also share each other's instances. */
export const siteOf = (builder) =>
  builtBy(
    builder,
    {
      ...PACKAGES,
      ...module('base', {
        options: { types: false, modules: { exports: ['pkg:state', 'pkg:far'] } },
      }),
      ...module('libs', {
        options: `{
      types: false,
      devApp: async (esmx) => ${CREATE[builder]}(esmx, { devBuild: false }),
      modules: ${JSON.stringify({
        links: links('base'),
        exports: [
          ...['few', 'many', 'many/es/inner/body', 'twins', 'headless', 'starred/*', 'some/a/*'],
          ...['themed', 'lodash', 'preact', 'solid-js', 'react', 'react-dom'],
        ].map((name) => `pkg:${name}`),
      })},
    }`,
      }),
      ...remote('a'),
      ...remote('b'),
      ...module('hub', {
        options: { types: false, modules: { links: links('a', 'b') } },
        files: {
          'src/observe.js': OBSERVE,
          'src/entry.client.ts': `import { observed } from './observe';
        observed.then((text) => { document.querySelector('#browser').textContent = text; });`,
          'src/entry.server.ts': `import { observed } from './observe';
        export default async (rc) => {
          const boxes = ['base', 'button', 'theme', 'twin'].map((name) => '<p class="' + name + '"></p>');
          const html = '<pre id="server">' + (await observed).replaceAll('<', '&lt;') + '</pre><pre id="browser"></pre>' + boxes.join('');
          await rc.commit();
          ${DOCUMENT}
        };`,
        },
      }),
    },
    ['base', 'libs', 'a', 'hub'],
  );
