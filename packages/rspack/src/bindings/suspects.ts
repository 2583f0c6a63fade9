import { readFileSync } from 'node:fs';
import { perFile } from '@esmx/core/builder';
import { parse as lex } from 'es-module-lexer';

const FIXED = /^(?:export (?:default )?)?(?:const|class|(?:async )?function\*?) ([\w$]+)/gm;
const ASSIGNED = /\s*(?:(?:[-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=(?![=>])|\+\+|--)|\s+(?:of|in)\b/;
const DESTRUCTURED = /(?=\s*[,\]}])[^;]{0,300}?[\]}]\s*(?:=(?![=>])|of\b)/;
/** How TypeScript ends an enum or a namespace. It is at the top level, where no copy exists yet. */
const ENUM_END = /^\}\)\(([\w$]+) \|\| \(\1 = \{\}\)\);/gm;

/** The exported variables, if one seems to be assigned to. Most files are spared a parse so. */
export function suspectsIn(source: string): string[] {
  if (!/\bexport\b/.test(source) || !/\b(let|var)\b/.test(source)) return [];
  const exported = lex(source)[1].flatMap((item) => ('localName' in item && item.localName) || []);
  const fixed = new Set([...source.matchAll(FIXED)].map(([, name]) => name));
  const locals = exported.filter((name) => !fixed.has(name));
  if (locals.length === 0) return [];
  const names = locals.join('|').replaceAll('$', '\\$');
  const name = String.raw`(?<![\w$]|[^.]\.)(?:${names})(?![\w$])`;
  const undeclared = String.raw`${name}(?<!\b(?:const|let|var)\s+[\w$]+)`;
  const forms = [
    `${undeclared}(?:${ASSIGNED.source}|${DESTRUCTURED.source})`,
    String.raw`(?:\+\+|--)\s*${name}`,
  ];
  return new RegExp(forms.join('|')).test(source.replace(ENUM_END, '')) ? locals : [];
}

const hasSuspects = perFile((file) => suspectsIn(readFileSync(file, 'utf8')).length > 0);

/** Whether a script on disk has suspects. */
export function isSuspect(file: string): boolean {
  try {
    return hasSuspects(file);
  } catch {
    // It is virtual, or in a syntax that only a loader can read.
    return true;
  }
}
