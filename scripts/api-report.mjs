// Writes each package's public declarations to docs/api-report, or with --check compares them.
// It reads the built packages. TypeScript 6 does the reading, because 7 has no API for it.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from '@typescript/typescript6';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function typesOf(target) {
  if (typeof target === 'string') return target.endsWith('.d.ts') ? target : undefined;
  return Object.values(target).map(typesOf).find(Boolean);
}

const packages = readdirSync('packages').map((folder) => {
  const { name, exports = {} } = JSON.parse(
    readFileSync(`packages/${folder}/package.json`, 'utf8'),
  );
  const entries = Object.entries(exports).flatMap(([subpath, target]) => {
    const types = typesOf(target);
    return types ? [[path.posix.join(name, subpath), path.resolve('packages', folder, types)]] : [];
  });
  return { folder, entries };
});
const roots = packages.flatMap(({ entries }) => entries.map(([, file]) => file));
const program = ts.createProgram(roots, { module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** The top-level statements that declare a name inside the package. */
function statementsOf(symbol, folder) {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return (target.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent))
    .filter((node) =>
      path.resolve(node.parent.fileName).startsWith(path.resolve('packages', folder, 'dist')),
    );
}

function reportOf({ folder, entries }) {
  const statements = new Set();
  const lists = entries.map(([specifier, file]) => {
    const module = checker.getSymbolAtLocation(program.getSourceFile(file));
    const symbols = module ? checker.getExportsOfModule(module) : [];
    symbols.sort((a, b) => a.name.localeCompare(b.name, 'en'));
    for (const statement of symbols.flatMap((each) => statementsOf(each, folder)))
      statements.add(statement);
    return `## ${specifier}\n\n${symbols.map(({ name }) => `- ${name}`).join('\n') || 'Ambient types only.'}\n`;
  });
  // The set grows as it is walked: a type that an export mentions is public too.
  const follow = (node) => {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    for (const statement of symbol ? statementsOf(symbol, folder) : []) statements.add(statement);
    ts.forEachChild(node, follow);
  };
  for (const statement of statements) follow(statement);
  const code = [...statements].map((node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.parent),
  );
  return `<!-- Written by "npm run api". -->\n\n${lists.join('\n')}\n## Declarations\n\n\`\`\`text\n${code.join('\n')}\n\`\`\`\n`;
}

mkdirSync('docs/api-report', { recursive: true });
for (const pkg of packages.filter(({ entries }) => entries.length > 0)) {
  const file = `docs/api-report/${pkg.folder}.md`;
  const report = reportOf(pkg);
  if (!process.argv.includes('--check')) writeFileSync(file, report);
  else if (!existsSync(file) || readFileSync(file, 'utf8').replaceAll('\r\n', '\n') !== report) {
    console.error(`The public surface differs from ${file}. If that is meant, run "npm run api".`);
    process.exitCode = 1;
  }
}
