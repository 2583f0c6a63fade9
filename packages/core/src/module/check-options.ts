import { inspect } from 'node:util';
import { type Diagnostic, EsmxError } from '@esmx/import';
import { diagnose } from '../report/diagnostics.ts';

/** What an option accepts. `accepted` ends the sentence "Give it …". */
export interface OptionRule {
  accepted: string;
  test(value: unknown): boolean;
  /** For an object of fixed keys: the rule of each. */
  fields?: Record<string, OptionRule>;
  /** For a list, or an object of free keys: the rule of every member. */
  each?: OptionRule;
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

/** The rules that most options need. */
export const accepts = {
  text: { accepted: 'a string', test: isText },
  flag: { accepted: 'true or false', test: (value) => typeof value === 'boolean' },
  function: { accepted: 'a function', test: (value) => typeof value === 'function' },
  object: { accepted: 'an object', test: isPlainObject },
} satisfies Record<string, OptionRule>;

function problemsOf(value: unknown, rule: OptionRule, at: string, file: string): Diagnostic[] {
  if (!rule.test(value)) {
    const shown = inspect(value, { breakLength: Infinity, depth: 2 });
    return [diagnose.badOption(file, at ? `"${at}"` : 'object', shown, rule.accepted)];
  }
  const { fields, each } = rule;
  // An option may take a plain value in place of its object.
  if ((!fields && !each) || typeof value !== 'object') return [];
  const prefix = at && `${at}.`;
  return Object.entries(value as object).flatMap(([key, member]) => {
    if (each) return problemsOf(member, each, prefix + key, file);
    if (!fields || !Object.hasOwn(fields, key)) {
      return [diagnose.unknownOption(file, prefix, key, Object.keys(fields ?? {}))];
    }
    if (member === undefined) return [];
    return problemsOf(member, fields[key] as OptionRule, prefix + key, file);
  });
}

/** Throws an `EsmxError` that names every unknown key and bad value among `options`. */
export function checkOptions(
  options: unknown,
  fields: Record<string, OptionRule>,
  file: string,
): void {
  const problems = problemsOf(options, { ...accepts.object, fields }, '', file);
  if (problems.length > 0) throw new EsmxError(problems);
}
