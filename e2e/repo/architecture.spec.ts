import { spawnSync } from 'node:child_process';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { packageNameOf } from '@esmx/import';
import { expect, test } from '@playwright/test';
import ts from '@typescript/typescript6';
import { REPO } from '../support/project.ts';
import { PACKAGES, read, sourcesOf } from './files.ts';

const MAY_IMPORT = {
  import: [],
  core: ['import'],
  rspack: ['core', 'import'],
  'rspack-react': ['rspack', 'core'],
  'rspack-vue': ['rspack', 'core'],
  vite: ['core', 'import'],
  router: [],
  'router-react': ['router'],
  'router-vue': ['router'],
  'class-state': [],
  fetch: [],
  'create-esmx': [],
};

/** Static imports and re-exports. Those of types alone are marked, as they vanish when built. */
function importsOf(file) {
  const { statements } = ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest);
  return statements
    .filter(({ moduleSpecifier }) => moduleSpecifier)
    .map((statement) => ({
      specifier: statement.moduleSpecifier.text,
      isType: (statement.importClause ?? statement).isTypeOnly,
    }));
}

for (const name of PACKAGES) {
  test(`${name} imports only what it may and declares, and in no cycle`, () => {
    const pkg = JSON.parse(read(`packages/${name}/package.json`));
    const declared = [pkg.name, ...Object.keys({ ...pkg.dependencies, ...pkg.peerDependencies })];
    const allowed = [name, ...MAY_IMPORT[name]].map((each) => `@esmx/${each}`);
    const graph = new Map();
    for (const file of sourcesOf(name)) {
      const imports = importsOf(file);
      for (const { specifier } of imports) {
        if (/^[.#]/.test(specifier) || isBuiltin(specifier)) continue;
        expect(declared, file).toContain(packageNameOf(specifier));
        if (specifier.startsWith('@esmx/'))
          expect(allowed, file).toContain(packageNameOf(specifier));
      }
      const local = imports.filter(({ specifier, isType }) => specifier.startsWith('.') && !isType);
      graph.set(
        file,
        local.map(({ specifier }) => path.join(file, '..', specifier)),
      );
    }
    const done = new Set();
    const visit = (file, above) => {
      expect(above, 'an import cycle').not.toContain(file);
      if (done.has(file)) return;
      for (const next of graph.get(file) ?? []) visit(next, [...above, file]);
      done.add(file);
    };
    for (const file of graph.keys()) visit(file, []);
  });
}

test('the linker touches no disk', () => {
  const pure = sourcesOf('import').filter((file) => !file.includes('loader'));
  expect(pure.flatMap(importsOf).filter(({ specifier }) => isBuiltin(specifier))).toEqual([]);
});

test('the public surface is the one in the API report', () => {
  const { status, stderr } = spawnSync(process.execPath, ['scripts/api-report.mjs', '--check'], {
    cwd: REPO,
  });
  expect([status, String(stderr)]).toEqual([0, '']);
});
