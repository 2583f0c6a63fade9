// What the store commands read from their arguments alike.
import type { KeyObject } from 'node:crypto';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import type { MoveOptions } from '../release/publish/move.ts';
import { WritableStore } from '../release/publish/store.ts';
import { StoreReader } from '../release/reader.ts';
import { parseKey, readKey } from '../release/signing.ts';
import { isStageName } from '../release/stages/format.ts';
import { isBucket, isUrl, openTransport, resolveLocation } from '../release/transport.ts';
import { diagnose } from '../report/diagnostics.ts';
import type { Invocation } from './command.ts';

export function locationOf({ root, args: [store] }: Invocation, command: string): string {
  // An unset shell variable would otherwise name the module's own folder.
  if (!store) throw new EsmxError(diagnose.badUsage('The argument <store> is empty.', command));
  return resolveLocation(root, store);
}

/** A store to list, which a web server may serve. */
export function readerOf(location: string): StoreReader {
  const isServed = isUrl(location) && !isBucket(location);
  return isServed ? new StoreReader(openTransport(location)) : new WritableStore(location);
}

function keyOf({ root, flags }: Invocation): KeyObject | undefined {
  if (typeof flags.key === 'string') return readKey(path.resolve(root, flags.key), 'private');
  const pem = process.env.ESMX_SIGNING_KEY;
  return pem ? parseKey(pem, 'private', 'ESMX_SIGNING_KEY') : undefined;
}

export function moveOptionsOf(invocation: Invocation): MoveOptions {
  return { key: keyOf(invocation), force: invocation.flags.force === true };
}

export function stageNameOf(value: unknown, command: string): string {
  if (isStageName(value)) return value;
  const problem = `${JSON.stringify(value ?? '')} cannot name a stage. Use up to 64 letters, digits and ".", "_", "-" or "/", beginning with a letter or digit.`;
  throw new EsmxError(diagnose.badUsage(problem, command));
}
