import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { Project, REPO } from '../support/project.ts';
import { filesIn, PACKAGES, read, sourcesOf } from './files.ts';

const PAGES = ['README.md', 'CONTRIBUTING.md', ...filesIn('docs', /^docs.[\w-]+\.md$/)];
const FENCE = /^ *```(\w*)\n([\s\S]*?)^ *```/gm;
const require = createRequire(import.meta.url);

const prose = (page) => read(page).replace(FENCE, '');
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link leads somewhere, and the README leads to every page', () => {
  const broken = [];
  for (const page of PAGES) {
    for (const [, target] of prose(page)
      .replace(/`[^`]*`/g, '')
      .matchAll(/\]\((?!https?:)([^)]+)\)/g)) {
      const [name, anchor] = target.split('#');
      const file = name ? path.join(page, '..', name) : page;
      const exists = fs.existsSync(path.join(REPO, file));
      if (!exists || (anchor && !anchorsOf(file).includes(anchor)))
        broken.push(`${page}: ${target}`);
    }
  }
  expect(broken).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('the error page lists exactly the codes in the source', () => {
  const tools = PACKAGES.filter((name) => /^(import|core|rspack|vite|create)/.test(name));
  const lines = tools.flatMap(sourcesOf).flatMap((file) => read(file).match(/\bcode: .*/g) ?? []);
  // Node's own, such as ECONNRESET, are not ours to list.
  const inSource = new Set(lines.join().match(/(?<=')(?!E[A-Z]+')[A-Z][A-Z\d_]+(?=')/g));
  const listed = read('docs/errors.md').match(/(?<=^\| `)[A-Z\d_]+/gm);
  expect(listed.sort()).toEqual([...inSource].sort());
});

test('a sample that names a file of an example is that file', () => {
  const samples = PAGES.flatMap((page) => [...read(page).matchAll(FENCE)]);
  const quoted = samples
    .map(([, , code]) => /^\/\/ (examples\/\S+)\n(.*)/s.exec(code))
    .filter(Boolean);
  expect(quoted.length).toBeGreaterThan(5);
  for (const [, file, code] of quoted) expect(code, file).toBe(read(file));
});

// Samples may use these, our exports, and what their page exported earlier, without importing them.
// Any other name or file of theirs is the reader's own, and is left untyped.
const CONTEXT = `
  declare const esmx: import('@esmx/core').Esmx;
  declare const rc: import('@esmx/core').RenderContext;
  declare const router: import('@esmx/router').Router;
  declare const route: import('@esmx/router').Route;
  declare const routes: import('@esmx/router').RouteConfig[];`;
const UNKNOWN_NAME = /^(.+?)\(.*TS(?:2304|2552|18004):[^']*'(\w+)'/;
const UNKNOWN_FILE = /TS(2307|2882):.*'(?!@esmx\/)[^']+'/;

function homeOf(name, sample, files) {
  const page = sample.replace(/-\d+\.tsx?$/, '-');
  const exported = new RegExp(`^export (class|const|function) ${name}\\b`, 'm');
  const own = Object.keys(files).find(
    (file) => file.startsWith(page) && exported.test(files[file]),
  );
  if (own) return `./${own.replace(/\.tsx?$/, '')}`;
  const adapter = sample.endsWith('x') || /react/i.test(name) ? 'router-react' : 'router-vue';
  const home = ['router', adapter, 'core', 'fetch', 'class-state'].find((each) =>
    read(`docs/api-report/${each}.md`).split('\n## ')[1].includes(`\n- ${name}\n`),
  );
  return home && `@esmx/${home}`;
}

function compile(project) {
  const args = [path.join(REPO, 'node_modules/typescript/bin/tsc'), '--pretty', 'false'];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: project.root });
  // A sample may import from the example, whose own files have their own check.
  return `${stdout}${stderr}`
    .split(/\n(?=\S)/)
    .filter((line) => /^(?!\.\.\/\.\.\/examples)\S/.test(line));
}

test('the code samples compile against the packages', async () => {
  const files = { 'context.d.ts': CONTEXT };
  for (const page of PAGES) {
    for (const { 1: language, 2: code, index } of read(page).matchAll(FENCE)) {
      const name = `${path.basename(page)}-${read(page).slice(0, index).split('\n').length}`;
      if (/^(tsx?|js)$/.test(language))
        files[`${name}.${language === 'tsx' ? 'tsx' : 'ts'}`] = code;
      if (language === 'json') expect(() => JSON.parse(code), name).not.toThrow();
      if (language === 'vue') {
        const { descriptor, errors } = require('vue/compiler-sfc').parse(code);
        expect(errors, name).toEqual([]);
        const script = descriptor.scriptSetup ?? descriptor.script;
        if (script) files[`${name}.ts`] = script.content;
      }
    }
  }
  expect(Object.keys(files).length).toBeGreaterThan(30);
  const compilerOptions = {
    noImplicitAny: false,
    moduleDetection: 'force',
    verbatimModuleSyntax: false,
  };
  const base = path.join(REPO, 'examples/super-app/tsconfig.base.json');
  const project = new Project({ ...files, 'tsconfig.json': { extends: base, compilerOptions } });
  const unknown = compile(project).map((line) => UNKNOWN_NAME.exec(line)?.slice(1).join(' '));
  for (const [sample, name] of [...new Set(unknown)]
    .filter(Boolean)
    .map((each) => each.split(' '))) {
    const home = sample in files && homeOf(name, sample, files);
    if (home)
      project.write({ [sample]: `${project.read(sample)}import { ${name} } from '${home}';\n` });
  }
  const errors = compile(project);
  await project.remove();
  expect(errors.filter((line) => !UNKNOWN_NAME.test(line) && !UNKNOWN_FILE.test(line))).toEqual([]);
});
