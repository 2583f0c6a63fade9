import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { init } from 'es-module-lexer';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { EFFECTS, fragmentsOf } from '../src/bundling/parts/fragments.ts';
import { gather } from '../src/bundling/parts/gather.ts';
import { withParts } from '../src/bundling/parts/imports.ts';
import { isPure } from '../src/bundling/parts/purity.ts';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'esmx-parts-'));
beforeAll(init);
afterAll(() => fs.rmSync(root, { recursive: true }));

/** Installs a package of its own, and gives its folder. */
function install(sideEffects, files = {}) {
  fs.mkdirSync(path.join(root, 'node_modules'), { recursive: true });
  const folder = fs.mkdtempSync(path.join(root, 'node_modules', 'ui-'));
  const all = { 'package.json': JSON.stringify({ name: 'ui', sideEffects }), ...files };
  for (const [name, text] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

const rewrite = (code) => withParts(code, async (request) => (request === 'ui' ? 'ui' : undefined));

test('each name is imported from its own part, and no line moves', async () => {
  expect(
    await rewrite(`import all, {\r\n  A as B,\n} from 'ui'\nexport { C as default } from "ui";`),
  ).toBe(
    `import{default as all}from"ui/#default";import{A as B}from"ui/#A";\n\n\nexport{C as default}from"ui/#C";;`,
  );
});

test.each([
  `import * as all from 'ui';`,
  `import one, * as all from 'ui';`,
  `export * from 'ui';`,
  `export * as all from 'ui';`,
  `import 'ui';`,
  `import('ui');`,
  `import { 'a/#b' as a } from 'ui';`,
  `import { A } from 'other'; const text = "import { A } from 'ui'";`,
  `import { A from 'ui`,
])('%s stays as it is', async (code) => {
  expect(await rewrite(code)).toBe(code);
});

test.each([
  [false, 'es/a.js', true],
  [true, 'es/a.js', false],
  [undefined, 'es/a.js', false],
  [['*.css'], 'es/a.js', true],
  [['a.js'], 'es/a.js', false],
  [['./a.js'], 'es/a.js', true],
  [['es/*/style/*'], 'es/button/style/index.js', false],
  [['./**/*.{mjs,js}'], 'es/a.js', false],
])('with sideEffects %j, %s is pure: %s', (sideEffects, file, expected) => {
  const folder = install(sideEffects, { 'es/package.json': '{ "type": "module" }' });
  expect(isPure(path.join(folder, file))).toBe(expected);
});

const ICONS = Array.from(
  { length: 20 },
  (_, at) => `export const icon${at} = '${'.'.repeat(1000)}';`,
);

function cut(code, sideEffects = false) {
  return fragmentsOf(
    path.join(install(sideEffects, { 'a.js': `${code}\n${ICONS.join('\n')}` }), 'a.js'),
  );
}

test('a variable stays with all that assign to it, and others import it', () => {
  const { homes, codes } = cut(`let count = 0;
    export function up() { count++; }
    export function reset() { ({ count } = { count: 0 }); }
    export const read = () => count;`);
  expect(homes.get('up').query).toBe(homes.get('reset').query);
  expect(codes.get(homes.get('read').query)).toContain(
    `{ count } from "./a.js${homes.get('up').query}"`,
  );
  expect(homes.get('icon0').query).not.toBe(homes.get('icon1').query);
});

test.each([
  'export const value = register();',
  'const state = { n: 0 }; export const value = state.n;',
  'let n = 0; export const up = () => n++; export const value = n;',
  'export class value { static { register(); } }',
  'if (globalThis.a) { var value = 1; } export { value };',
  'export const value = await 1;',
])('%s runs with any export', (code) => {
  const { homes, codes } = cut(code);
  expect(homes.get('value').query).toBe(EFFECTS);
  expect(codes.get(homes.get('icon0').query)).toContain(`import "./a.js${EFFECTS}"`);
});

test('a call that is marked as pure runs only with its export, and keeps its mark', () => {
  const { homes, codes } = cut(
    `import { make } from 'x'; export const value = /* @__PURE__ */ make();`,
  );
  expect(codes.get(homes.get('value').query)).toMatch(
    /^import \{ make \} from 'x';[\s\S]*@__PURE__/,
  );
  expect(codes.get(homes.get('icon0').query)).not.toContain('import');
});

test('a module is not cut if its package allows side effects, or if it uses eval', () => {
  expect([cut('', true), cut('export const run = (code) => eval(code);')]).toEqual([
    undefined,
    undefined,
  ]);
});

function reach(start) {
  const reached = new Set(start);
  for (const { imports } of reached) for (const next of imports) reached.add(next);
  return reached;
}

const drafts = fc.array(
  fc.record({
    size: fc.nat(8000),
    isFixed: fc.nat(5).map((n) => n === 0),
    uses: fc.array(fc.nat(), { maxLength: 3 }),
  }),
  { minLength: 10, maxLength: 60 },
);

test('native files import each other in no ring, and bring no effect that was not needed', () => {
  let merged = 0;
  const check = (all) => {
    const pieces = [];
    for (const [at, { uses, ...own }] of all.entries())
      pieces.push({ ...own, kind: '', imports: at > 0 ? uses.map((n) => pieces[n % at]) : [] });
    const subpath = { specifier: '', owner: { name: 'ui' }, picks: new Map() };
    const demands = pieces.map((piece) => ({ subpath, pieces: [...reach([piece])] }));
    const files = gather(demands, { isNative: true, divided: new Set() }).map((own) => ({ own }));
    const fileOf = (piece) => files.find(({ own }) => own.includes(piece));
    for (const file of files)
      file.imports = file.own
        .flatMap(({ imports }) => imports.map(fileOf))
        .filter((each) => each !== file);

    expect(files.flatMap(({ own }) => own)).toHaveLength(pieces.length);
    expect(files.filter((file) => reach(file.imports).has(file))).toEqual([]);
    for (const { pieces: needed } of demands) {
      const loaded = [...reach([fileOf(needed[0])])].flatMap(({ own }) => own);
      expect(loaded.filter((piece) => piece.isFixed && !needed.includes(piece))).toEqual([]);
    }
    merged += pieces.length - files.length;
  };
  fc.assert(fc.property(drafts, check), { seed: 1, numRuns: 60 });
  expect(merged).toBeGreaterThan(100);
});
