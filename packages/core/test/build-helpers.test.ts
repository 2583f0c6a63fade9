import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { init, parse } from 'cjs-module-lexer';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { compressAhead, precompress } from '../src/build/compress.ts';
import { subpathNames } from '../src/bundling/packages/commonjs-names.ts';
import { relativeTo } from '../src/disk/folders.ts';
import { findPackage } from '../src/module/packages.ts';

let root: string;
beforeEach(() => {
  root = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'esmx-build-')));
});
afterEach(() => fs.rmSync(root, { recursive: true }));

function write(name, content) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), content);
}

test('compressed files hold the final content, whatever changed after compressing began', async () => {
  const lines = (word, count) => Array.from({ length: count }, (_, at) => word + at).join('\n');
  const contents = {
    'kept.js': lines('kept', 30_000),
    'changed.js': lines('old', 3000),
    'small.css': lines('small', 100),
    'empty.js': '',
    // Its compressed forms are larger than it, and so than the buffer that is set aside for them.
    'noise.wasm': createHash('shake256', { outputLength: 5000 }).digest(),
  };
  for (const [name, content] of Object.entries(contents)) write(`client/${name}`, content);
  const ahead = compressAhead(root);
  expect([...ahead.keys()].map((file) => path.basename(file))).toEqual(['kept.js', 'changed.js']);

  contents['changed.js'] = lines('new', 3000);
  write('client/changed.js', contents['changed.js']);
  const integrity = `sha256-${'A'.repeat(43)}=`;
  const files = Object.entries(contents).map(([name, { length: size }]) => [
    name,
    { size, integrity, immutable: true },
  ]);
  const manifest = {
    ...{ format: 1, name: 'ui', version: '1.0.0', env: 'client', hash: 'a' },
    ...{ links: {}, ranges: {}, bundled: {}, exports: {}, imports: {}, chunks: {} },
    files: Object.fromEntries(files),
  };
  write('client/manifest.json', JSON.stringify(manifest));
  await precompress(root, ahead);

  const read = (name) => fs.readFileSync(path.join(root, 'client', name));
  for (const name of ['kept.js', 'changed.js', 'small.css']) {
    expect(String(brotliDecompressSync(read(`${name}.br`)))).toBe(contents[name]);
    expect(String(gunzipSync(read(`${name}.gz`)))).toBe(contents[name]);
  }
  const names = fs.readdirSync(path.join(root, 'client'));
  expect(names.filter((name) => /^(empty|noise)/.test(name))).toEqual(['empty.js', 'noise.wasm']);
});

test('relativeTo agrees with path.relative', () => {
  const segments = fc.array(fc.constantFrom('a', 'ab', '.a', '..a', '.', '..', ''), {
    maxLength: 4,
  });
  const agrees = fc.property(segments, segments, segments, (common, own, rest) => {
    const [from, to] = [own, rest].map((end) => ['', 'x', ...common, ...end].join(path.sep));
    expect(relativeTo(from, to)).toBe(path.relative(from, to));
    expect(relativeTo(from, `${to}b`)).toBe(path.relative(from, `${to}b`));
  });
  fc.assert(agrees, { seed: 1, numRuns: 5000 });
});

test("a CommonJS file's names are those that the lexer finds, however it is read", async () => {
  const { resolve } = createRequire(import.meta.url);
  const reacts = ['react', 'react18', 'react-dom', 'react-dom18'].flatMap((name) => {
    const folder = path.join(path.dirname(resolve(`${name}/package.json`)), 'cjs');
    const names = fs.readdirSync(folder).filter((file) => !/server|profiling|static/.test(file));
    return names.map((file) => path.join(folder, file));
  });
  const odd = [
    '\uFEFFexports.a = 1;\r\n  exports.b=2;\r\nif (exports.c) exports.d();',
    'exports.a = 1;\nif (exports.b == 1);',
    `${' '.repeat(200_000)}exports.a = exports.b = 1;`,
    'exports.a = 1; // exports.b = 2',
    'exports.a = "exports.b = 2";',
    'exports.a = exports.b = void 0;',
    'exports.a = 1;\nother.exports.b = 2;\nmyexports.c = 3;',
    'exports.a = 1;\nexports["b"] = 2;\nObject.defineProperty(exports, "c", { value: 3 });',
    'exports.a = 1;\nexports.bé = 2;',
  ].map((code, at) => {
    write(`${at}.js`, code);
    return path.join(root, `${at}.js`);
  });
  await init();
  const found = await subpathNames([...reacts, ...odd], 'production');
  expect(found.get(odd[0])).toEqual(['a', 'b']);
  expect(found.size).toBeGreaterThan(20);
  for (const [file, names] of found) {
    const { exports } = parse(fs.readFileSync(file, 'utf8').replace('\uFEFF', ''));
    expect(names, file).toEqual(exports.filter((name) => /^[\w$]+$/.test(name)).sort());
  }
});

test('a package is found anew after an install that keeps its size and its time', () => {
  for (const version of ['1.0.0', '2.0.0']) {
    write(`${version}/package.json`, JSON.stringify({ version }));
    fs.utimesSync(path.join(root, version, 'package.json'), 1, 1);
  }
  fs.mkdirSync(path.join(root, 'node_modules'));
  for (const version of ['1.0.0', '2.0.0']) {
    const [folder, link] = [path.join(root, version), path.join(root, 'node_modules/ui')];
    fs.rmSync(link, { force: true });
    fs.symlinkSync(folder, link, 'junction');
    expect(findPackage(root, 'ui')).toEqual({ folder, version });
  }
});
