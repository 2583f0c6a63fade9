import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { LONGEST_POLL } from '../project/option-rules.ts';
import type { EsmxOptions } from '../project/options.ts';
import { readKey } from '../release/signing.ts';
import { resolveLocation } from '../release/transport.ts';
import { diagnose } from '../report/diagnostics.ts';
import type { Invocation } from './command.ts';

/** A flag's or a variable's value as a whole number, or nothing if it was not given. */
export function wholeNumber(
  value: string | boolean | undefined,
  name: string,
  [least, most]: [number, number],
  command: string,
): number | undefined {
  if (value === undefined) return undefined;
  const number = /^\d+$/.test(String(value)) ? Number(value) : Number.NaN;
  if (number >= least && number <= most) return number;
  const problem = `${name} is "${value}", which is not a whole number from ${least} to ${most}.`;
  throw new EsmxError(diagnose.badUsage(problem, command));
}

/** The options, with `--store`, `--poll` and `--public-key` in place of what they say. */
export function withStoreFlags(
  options: EsmxOptions,
  flags: Invocation['flags'],
  command: string,
  cwd: string = process.cwd(),
): EsmxOptions {
  const { store: location, poll, 'public-key': keyFile } = flags;
  if (location === '') throw new EsmxError(diagnose.badUsage('--store is empty.', command));
  if ([location, poll, keyFile].every((flag) => flag === undefined)) return options;
  const store = { ...options.store };
  // As typed in a shell, even where `node dist/index.mjs` runs in another folder.
  if (typeof location === 'string') store.location = resolveLocation(cwd, location);
  store.pollInterval =
    wholeNumber(poll, '--poll', [0, LONGEST_POLL], command) ?? store.pollInterval;
  if (typeof keyFile === 'string') {
    const key = readKey(path.resolve(cwd, keyFile), 'public');
    store.publicKeys = [key.export({ type: 'spki', format: 'pem' }).toString()];
  }
  return { ...options, store };
}
