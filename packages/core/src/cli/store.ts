import path from 'node:path';
import { EsmxError, isModuleName } from '@esmx/import';
import { readPackageJson } from '../module/packages.ts';
import { diagnose } from '../release/diagnostics.ts';
import { currentOf, type KeptRelease, LIMITS } from '../release/format.ts';
import { stagedOf } from '../release/publish/kept.ts';
import { publish as publishTo } from '../release/publish/publish.ts';
import { type RolledBack, rollback as rollbackIn } from '../release/publish/rollback.ts';
import { publishToStage } from '../release/publish/stage.ts';
import { WritableStore } from '../release/publish/store.ts';
import { diagnose as usage } from '../report/diagnostics.ts';
import { readArtifact } from '../site/artifact.ts';
import type { Invocation } from './command.ts';
import { wholeNumber } from './flags.ts';
import { reportStaged } from './stage.ts';
import { locationOf, moveOptionsOf, readerOf, stageNameOf } from './store-flags.ts';
import { columns, logMoved, logUnchecked, movedAsJson, toSeconds } from './store-output.ts';
import { planWait } from './wait.ts';

const KEPT = 20;

/** A module's part of `esmx releases`. One that has only been staged has no `current`. */
interface Listing {
  current: string | null;
  releases: (KeptRelease & { stages?: string[] })[];
}

function moduleOf({ root, flags }: Invocation, command: string): string {
  const name = flags.module ?? readPackageJson(root).name;
  if (typeof name === 'string' && isModuleName(name)) return name;
  const problem = `"${name ?? ''}" is not a module's name; give one with --module.`;
  throw new EsmxError(usage.badUsage(problem, command));
}

function report(verb: string, module: string, outcome: RolledBack, asJson: unknown): void {
  const { unchecked, others } = outcome;
  const own = { module, ...outcome };
  if (asJson) {
    const result = { ...movedAsJson(own), unchecked, others: others?.map(movedAsJson) };
    return void console.log(JSON.stringify(result));
  }
  for (const moved of [own, ...(others ?? [])]) logMoved(verb, moved);
  logUnchecked(unchecked);
}

export async function publish(invocation: Invocation): Promise<void> {
  const { root, flags } = invocation;
  const store = new WritableStore(locationOf(invocation, 'publish'));
  const keep = wholeNumber(flags.keep, '--keep', [2, LIMITS.releases], 'publish') ?? KEPT;
  const stage = flags.stage === undefined ? undefined : stageNameOf(flags.stage, 'publish');
  const wait = planWait(flags, 'publish');
  const artifact = readArtifact(path.join(root, 'dist'));
  const module = artifact.server.name;
  const options = { ...moveOptionsOf(invocation), keep };
  if (stage) {
    const staged = await publishToStage(store, artifact, stage, options);
    reportStaged(module, staged, flags.json);
    return wait([{ module, ...staged }], stage);
  }
  const outcome = await publishTo(store, artifact, options);
  report('Published', module, outcome, flags.json);
  await wait([{ module, ...outcome }]);
}

export async function rollback(invocation: Invocation): Promise<void> {
  const { flags, args } = invocation;
  const store = new WritableStore(locationOf(invocation, 'rollback'));
  const module = moduleOf(invocation, 'rollback');
  const options = { ...moveOptionsOf(invocation), to: args[1] };
  const wait = planWait(flags, 'rollback');
  const outcome = await rollbackIn(store, module, options);
  report('Rolled back to', module, outcome, flags.json);
  await wait([{ module, ...outcome }, ...(outcome.others ?? [])]);
}

function noteOf(module: string, release: Listing['releases'][number], current: unknown): string {
  const { id, staged, stages = [] } = release;
  const others = Object.keys(release.with ?? {}).filter((name) => name !== module);
  const notes = [
    id === current && 'current',
    ...stages.map((name) => `stage ${name}`),
    staged && stages.length === 0 && 'was staged',
    others.length > 0 && `promoted with ${others.join(', ')}`,
  ].filter(Boolean);
  return notes.length > 0 ? `(${notes.join('; ')})` : '';
}

export async function releases(invocation: Invocation): Promise<void> {
  const store = readerOf(locationOf(invocation, 'releases'));
  // A web server cannot be asked what it holds.
  const isOne = invocation.flags.module !== undefined || !(store instanceof WritableStore);
  const names = isOne ? [moduleOf(invocation, 'releases')] : ((await store.modules()) ?? []);
  const { stages } = await store.stages();
  const listings = new Map<string, Listing>();
  for (const name of names) {
    const pointer = await store.pointer(name);
    const [current, listed] = [currentOf(pointer), pointer?.releases ?? []];
    const unlisted = stagedOf(name, stages).filter(({ id }) => !listed.some((of) => of.id === id));
    const all = [...new Map([...unlisted, ...listed].map((each) => [each.id, each])).values()];
    const marked = all.map((each) => {
      const holders = stages.filter(({ releases: held }) => held[name]?.id === each.id);
      return holders.length > 0 ? { ...each, stages: holders.map((stage) => stage.name) } : each;
    });
    if (all.length > 0) listings.set(name, { current: current ?? null, releases: marked });
    else if (isOne) throw new EsmxError(diagnose.notInStore(name, store.location));
  }
  if (invocation.flags.json)
    return console.log(JSON.stringify(Object.fromEntries(listings), null, 2));

  const blocks = [...listings].map(([name, { current, releases: kept }]) => {
    const rows = kept.map((each) => [
      each.id,
      toSeconds(each.published),
      each.version,
      noteOf(name, each, current),
    ]);
    return [name, ...columns(rows)].join('\n');
  });
  console.log(blocks.join('\n\n') || 'The store holds no releases.');
}
