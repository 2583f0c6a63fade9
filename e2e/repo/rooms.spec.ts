import path from 'node:path';
import { expect, test } from '@playwright/test';
import ts from '@typescript/typescript6';
import { read, sourcesOf } from './files.ts';

/** Top first. A room imports from itself and from lower rows. Files outside folders go by name. */
const ROWS = {
  core: [
    ['cli', 'vitest'],
    ['esmx.ts site-app.ts index.ts builder.ts module-process.ts'],
    ['dev', 'build', 'bundling'],
    ['declarations'],
    ['project'],
    ['serve', 'release', 'inspect'],
    ['render'],
    ['site'],
    ['module'],
    ['disk'],
    ['report', 'child'],
  ],
  router: [
    ['index.ts router.ts assemble.ts'],
    ['server', 'browser', 'guest'],
    ['apps'],
    ['navigation'],
    ['data', 'history'],
    ['matcher'],
    ['errors.ts hooks.ts platform.ts reporter.ts import-url'],
    ['types'],
  ],
};

/** Any signature may name these, as types. */
const PUBLIC_CLASSES = ['Esmx', 'Router', 'Route'];

function namesOnlyPublicClasses({ importClause: clause }) {
  const names = clause?.namedBindings?.elements ?? [];
  const isExempt = (each) =>
    (clause.isTypeOnly || each.isTypeOnly) &&
    PUBLIC_CLASSES.includes((each.propertyName ?? each.name).text);
  return names.length > 0 && names.every(isExempt);
}

/** The specifiers of every kind of import: static, of types, passed on, and `import()`. */
function specifiersIn(source) {
  const found = [];
  const visit = (node) => {
    if (node.moduleSpecifier && !namesOnlyPublicClasses(node)) found.push(node.moduleSpecifier);
    if (ts.isImportTypeNode(node)) found.push(node.argument.literal);
    if (node.expression?.kind === ts.SyntaxKind.ImportKeyword) found.push(node.arguments[0]);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('file.ts', source, ts.ScriptTarget.Latest));
  return found.flatMap((node) => (ts.isStringLiteral(node) ? node.text : []));
}

function placeOf(file, rows) {
  const [first] = file.split('/');
  for (const [row, rooms] of rows.entries()) {
    const room = rooms.find((each) => each.split(' ').includes(first));
    if (room) return { row, room };
  }
  throw new Error(`${file} is in no room. Add it to ROWS, and to docs/architecture.md.`);
}

/** `file` is from the package's `src`. `#name` stands for the folder of that name. */
function wrongWays(file, source, rows) {
  const from = placeOf(file, rows);
  return specifiersIn(source)
    .filter((specifier) => /^[.#]/.test(specifier))
    .filter((specifier) => {
      const target = specifier[0] === '#' ? specifier.slice(1) : path.join(file, '..', specifier);
      const to = placeOf(target, rows);
      return to.room !== from.room && to.row <= from.row;
    })
    .map((specifier) => `${file} imports ${specifier}`);
}

for (const [name, rows] of Object.entries(ROWS)) {
  test(`the rooms of ${name} import one way, types included`, () => {
    const wrong = sourcesOf(name).flatMap((file) =>
      wrongWays(path.relative(`packages/${name}/src`, file), read(file), rows),
    );
    expect(wrong).toEqual([]);
  });

  test(`the manual names every room of ${name}`, () => {
    const folders = rows.flat().filter((room) => !room.includes('.'));
    const page = read('docs/architecture.md');
    expect(folders.filter((room) => !page.includes(`${room}/`))).toEqual([]);
  });
}

test('an import upwards or sideways is caught, in any form', () => {
  const count = (source) => wrongWays('data/new.ts', source, ROWS.router).length;
  const wrong = [
    "import type { Stage } from '../apps/stage.ts';",
    "import { Router } from '../router.ts';",
    "import type { Router, Other } from '../router.ts';",
    "export * from '../history/memory.ts';",
    "const later = () => import('#server');",
    "type Late = import('../apps/view.ts').View;",
  ];
  expect(wrong.map(count)).toEqual(wrong.map(() => 1));
  expect(count("import type { Router } from '../router.ts'; import '../matcher/url.ts';")).toBe(0);
});
