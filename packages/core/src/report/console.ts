// Routers of every release, frameworks and modules all report through the console, so this is the
// one place where each of their errors can be given its circumstances.
import { format, inspect } from 'node:util';
import { fieldsOf } from './error-fields.ts';
import { headingOf, isJsonLog, type Level, writeJson } from './log.ts';
import type { Circumstances } from './origin.ts';

/** Knows what is going on in a process that serves. */
export interface Witness {
  /** Whether a value that is no `Error` has been thrown in the running render. */
  wasThrown(value: unknown): boolean;
  /** The running request and, for an error, whose it is. Nothing if no module is involved. */
  describe(thrown?: { error: unknown }): Circumstances | undefined;
}

const LEVELS = { debug: 'debug', log: 'info', info: 'info', warn: 'warn', error: 'error' } as const;

let witness: Witness | undefined;
let isAdopted = false;

function thrownIn(args: unknown[]): { error: unknown } | undefined {
  const at = args.findIndex((each) => each instanceof Error || witness?.wasThrown(each));
  return at < 0 ? undefined : { error: args[at] };
}

function printJson(level: Level, args: unknown[]): void {
  const thrown = thrownIn(args);
  const error = thrown && fieldsOf(thrown.error);
  const shown = args.map((each) => (error && each === thrown?.error ? error.message : each));
  writeJson(level, format(...shown), { ...witness?.describe(thrown), error });
}

function withHeading(args: unknown[]): unknown[] {
  const [first, second] = args;
  const isOurs = first === '%s %s' && typeof second === 'string' && second.startsWith('[esmx');
  const thrown = isOurs ? undefined : thrownIn(args);
  const about = thrown && witness?.describe(thrown);
  if (!about) return args;
  const heading = headingOf(about);
  // The caller's format has to stay the first argument.
  if (typeof first === 'string') return [`%s ${first}`, heading, ...args.slice(1)];
  return ['%s', heading, ...args];
}

/** From now on the console writes JSON if the log is that, and else puts a heading before errors. */
export function adoptConsole(given?: Witness): void {
  witness = given ?? witness;
  if (isAdopted) return;
  isAdopted = true;
  if (!isJsonLog) {
    const { error: print } = console;
    console.error = (...args) => print.apply(console, withHeading(args));
    return;
  }
  for (const [method, level] of Object.entries(LEVELS)) {
    console[method as keyof typeof LEVELS] = (...args) => printJson(level, args);
  }
  // Every other method prints through one of those.
  console.dir = (value, options) => printJson('info', [inspect(value, options)]);
}
