import { type Program, parse } from 'acorn';

/** New text for a stretch of a script. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Gives nothing for a script with a syntax error, which the bundler reports better. */
export function parseScript(source: string): Program | undefined {
  try {
    const lenient = { allowReturnOutsideFunction: true };
    return parse(source, { ecmaVersion: 'latest', sourceType: 'module', ...lenient });
  } catch {
    return undefined;
  }
}

export function applyEdits(source: string, edits: Edit[]): string {
  let [code, copied] = ['', 0];
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start)) {
    code += source.slice(copied, start) + text;
    copied = end;
  }
  return code + source.slice(copied);
}
