import type { KeyObject } from 'node:crypto';
import path from 'node:path';
import { EsmxError, isModuleName } from '@esmx/import';
import { readPackageJson } from '../module/packages.ts';
import { diagnose } from '../release/diagnostics.ts';
import { LIMITS, type Pointer } from '../release/format.ts';
import type { Outcome } from '../release/publish/move.ts';
import { publish as publishTo } from '../release/publish/publish.ts';
import { rollback as rollbackIn } from '../release/publish/rollback.ts';
import { WritableStore } from '../release/publish/store.ts';
import { StoreReader } from '../release/reader.ts';
import { parseKey, readKey } from '../release/signing.ts';
import { isBucket, isUrl, openTransport, resolveLocation } from '../release/transport.ts';
import { diagnose as usage } from '../report/diagnostics.ts';
import { readArtifact } from '../site/artifact.ts';
import type { Invocation } from './command.ts';
import { wholeNumber } from './flags.ts';
import { planWait } from './wait.ts';

const KEPT = 20;

function locationOf({ root, args: [store] }: Invocation, command: string): string {
  // An unset shell variable would otherwise name the module's own folder.
  if (!store) throw new EsmxError(usage.badUsage('The argument <store> is empty.', command));
  return resolveLocation(root, store);
}

function moduleOf({ root, flags }: Invocation, command: string): string {
  const name = flags.module ?? readPackageJson(root).name;
  if (typeof name === 'string' && isModuleName(name)) return name;
  const problem = `"${name ?? ''}" is not a module's name; give one with --module.`;
  throw new EsmxError(usage.badUsage(problem, command));
}

function keyOf({ root, flags }: Invocation): KeyObject | undefined {
  if (typeof flags.key === 'string') return readKey(path.resolve(root, flags.key), 'private');
  const pem = process.env.ESMX_SIGNING_KEY;
  return pem ? parseKey(pem, 'private', 'ESMX_SIGNING_KEY') : undefined;
}

function report(verb: string, module: string, outcome: Outcome, asJson: unknown): void {
  const { release, replaced = null, unchecked } = outcome;
  const { id, version } = release;
  if (asJson) {
    console.log(JSON.stringify({ module, version, release: id, replaced, unchecked }));
    return;
  }
  const was = replaced ? `, in place of ${replaced}` : '';
  console.log(
    id === replaced
      ? `[esmx] ${module} ${version}, release ${id}, is current already`
      : `[esmx] ${verb} ${module} ${version}, release ${id}${was}`,
  );
  if (unchecked.length > 0) {
    console.log(
      `[esmx] Not supplied by the store, so left to hubs to check: ${unchecked.join(', ')}`,
    );
  }
}

export async function publish(invocation: Invocation): Promise<void> {
  const { root, flags } = invocation;
  const store = new WritableStore(locationOf(invocation, 'publish'));
  const keep = wholeNumber(flags.keep, '--keep', [2, LIMITS.releases], 'publish') ?? KEPT;
  const wait = planWait(flags, 'publish');
  const artifact = readArtifact(path.join(root, 'dist'));
  const options = { key: keyOf(invocation), keep, force: flags.force === true };
  const outcome = await publishTo(store, artifact, options);
  report('Published', artifact.server.name, outcome, flags.json);
  await wait(artifact.server.name, outcome);
}

export async function rollback(invocation: Invocation): Promise<void> {
  const { flags, args } = invocation;
  const store = new WritableStore(locationOf(invocation, 'rollback'));
  const module = moduleOf(invocation, 'rollback');
  const options = { to: args[1], key: keyOf(invocation), force: flags.force === true };
  const wait = planWait(flags, 'rollback');
  const outcome = await rollbackIn(store, module, options);
  report('Rolled back to', module, outcome, flags.json);
  await wait(module, outcome);
}

export async function releases(invocation: Invocation): Promise<void> {
  const location = locationOf(invocation, 'releases');
  const isServed = isUrl(location) && !isBucket(location);
  const store = isServed ? new StoreReader(openTransport(location)) : new WritableStore(location);
  // A web server cannot be asked what it holds.
  const isOne = invocation.flags.module !== undefined || isServed;
  const names = isOne ? [moduleOf(invocation, 'releases')] : ((await store.modules()) ?? []);
  const pointers = new Map<string, Pick<Pointer, 'current' | 'releases'>>();
  for (const name of names) {
    const pointer = await store.pointer(name);
    if (pointer) pointers.set(name, { current: pointer.current, releases: pointer.releases });
    else if (isOne) throw new EsmxError(diagnose.notInStore(name, location));
  }
  if (invocation.flags.json)
    return console.log(JSON.stringify(Object.fromEntries(pointers), null, 2));

  const blocks = [...pointers].map(([name, { current, releases: kept }]) => {
    const lines = kept.map(({ id, version, published }) =>
      [' ', id, published.replace(/\.\d+Z$/, 'Z'), version, id === current ? '(current)' : '']
        .join('  ')
        .trimEnd(),
    );
    return [name, ...lines].join('\n');
  });
  console.log(blocks.join('\n\n') || 'The store holds no releases.');
}
