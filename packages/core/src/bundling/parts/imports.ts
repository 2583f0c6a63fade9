import { partOf, partSpecifier } from '@esmx/import';
import { parse as parseStatement } from 'acorn';
import { init, parse } from 'es-module-lexer';
import { isBare } from '../names.ts';
import { Insertions } from '../scripts/insertions.ts';

/** The statement as one for each name. Nothing, if it takes the namespace or only runs the module. */
function byName(statement: string, whole: string): string | undefined {
  const [node] = parseStatement(statement, { ecmaVersion: 'latest', sourceType: 'module' }).body;
  if (!node || !('specifiers' in node) || node.specifiers.length === 0) return undefined;
  const verb = node.type === 'ImportDeclaration' ? 'import' : 'export';
  const statements: string[] = [];
  for (const each of node.specifiers) {
    if (each.type === 'ImportNamespaceSpecifier') return undefined;
    const isDefault = each.type === 'ImportDefaultSpecifier';
    const taken = each.type === 'ImportSpecifier' ? each.imported : each.local;
    if (taken.type !== 'Identifier') return undefined;
    const given = each.type === 'ExportSpecifier' ? each.exported : each.local;
    const name = isDefault ? 'default' : taken.name;
    const from = JSON.stringify(partSpecifier(whole, name));
    statements.push(`${verb}{${name} as ${statement.slice(given.start, given.end)}}from${from}`);
  }
  return statements.join(';');
}

function importsIn(code: string): ReturnType<typeof parse>[0] {
  try {
    return parse(code)[0];
  } catch {
    // The bundler reports the syntax error.
    return [];
  }
}

/**
 * Makes a script import each name from a specifier of its own, where `wholeOf` gives the specifier
 * of an index that has parts. No line moves.
 */
export async function withParts(
  code: string,
  wholeOf: (request: string) => Promise<string | undefined>,
): Promise<string> {
  await init();
  const insertions = new Insertions();
  for (const item of importsIn(code)) {
    if (item.type !== 'static' || item.attributes || item.phase || !isBare(item.specifier))
      continue;
    // Vue's loader passes a file through this twice.
    if (partOf(item.specifier)) continue;
    const whole = await wholeOf(item.specifier);
    const place = { start: item.importStart, end: item.importEnd };
    const statements = whole && byName(code.slice(place.start, place.end), whole);
    // Line breaks follow, and would part the statements from their semicolon.
    if (statements) insertions.replace(place, `${statements};`);
  }
  return insertions.applyTo(code);
}
