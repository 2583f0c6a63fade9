import { type Diagnostic, EsmxError, formatDiagnostic } from '@esmx/import';
import { currentOf } from '../release/format.ts';
import {
  dropStage,
  judgeStage,
  promoteStage,
  type Staged,
  shareStage,
} from '../release/publish/stage.ts';
import { findStage } from '../release/publish/stage-writer.ts';
import { WritableStore } from '../release/publish/store.ts';
import type { StoreReader } from '../release/reader.ts';
import type { Stage } from '../release/stages/format.ts';
import { diagnose } from '../report/diagnostics.ts';
import { log } from '../report/log.ts';
import { shareOf } from '../site/lots.ts';
import { PREVIEW } from '../site/stages.ts';
import type { Invocation } from './command.ts';
import { locationOf, moveOptionsOf, readerOf, stageNameOf } from './store-flags.ts';
import { columns, logMoved, logUnchecked, movedAsJson, toSeconds } from './store-output.ts';
import { planWait } from './wait.ts';

interface StagedModule {
  module: string;
  version: string;
  release: string;
  staged: string;
  current: string | null;
  /** The current release was published after it, and a promotion would replace that. */
  isOvertaken: boolean;
}

/** A stage as `--json` has it. */
interface Description {
  name: string;
  preview: string;
  share: number;
  releases: StagedModule[];
  /** Why it does not link with the store as it is now. */
  problems: Diagnostic[];
}

function badUsage(problem: string): EsmxError {
  return new EsmxError(diagnose.badUsage(problem, 'stage'));
}

function previewOf({ secret }: Stage): string {
  return `?${PREVIEW}=${secret}`;
}

function indented(problems: Diagnostic[]): string[] {
  return problems.map((problem) => formatDiagnostic(problem).replace(/^/gm, '   '));
}

export function reportStaged(module: string, staged: Staged, asJson: unknown): void {
  const { stage, release, replaced, problems, unchecked } = staged;
  const [preview, share] = [previewOf(stage), shareOf(stage.lots)];
  if (asJson) {
    const about = { unchecked, stage: stage.name, preview, share, problems };
    return void console.log(JSON.stringify({ ...movedAsJson({ module, ...staged }), ...about }));
  }
  const was = replaced && replaced !== release.id ? `, in place of ${replaced}` : '';
  log(`Staged ${module} ${release.version}, release ${release.id}, in ${stage.name}${was}`);
  logUnchecked(unchecked);
  log(`To preview it, add this to any address of the site: ${preview}`);
  if (share > 0) log(`${share}% of visitors get this stage`);
  if (problems.length === 0) return;
  log(['The stage does not link yet. Add what it lacks:', ...indented(problems)].join('\n'));
}

async function describe(store: StoreReader, stage: Stage): Promise<Description> {
  const releases: StagedModule[] = [];
  for (const [module, { id, version, published }] of Object.entries(stage.releases)) {
    const pointer = await store.pointer(module);
    const current = currentOf(pointer) ?? null;
    const since = pointer?.releases.find((each) => each.id === current)?.published ?? '';
    const isOvertaken = current !== id && since > published;
    releases.push({ module, version, release: id, staged: published, current, isOvertaken });
  }
  const { problems } = await judgeStage(store, stage);
  const { name, lots } = stage;
  return { name, preview: previewOf(stage), share: shareOf(lots), releases, problems };
}

function noteOf({ release, current, isOvertaken }: StagedModule): string {
  if (!current) return 'its first release';
  if (current === release) return 'current already';
  return `in place of ${current}${isOvertaken ? ', which is newer' : ''}`;
}

function blockOf({ name, preview, share, releases, problems }: Description): string {
  const audience = share > 0 ? `${share}% of visitors` : 'preview only';
  const rows = releases.map((each) => [
    each.module,
    each.version,
    each.release,
    toSeconds(each.staged),
    noteOf(each),
  ]);
  return [
    `${name} (${audience}${problems.length > 0 ? '; DOES NOT LINK' : ''})`,
    ...columns(rows),
    `   Preview: ${preview}`,
    ...indented(problems),
  ].join('\n');
}

async function show(store: StoreReader, stage: Stage, asJson: unknown): Promise<void> {
  const description = await describe(store, stage);
  console.log(asJson ? JSON.stringify(description, null, 2) : blockOf(description));
}

async function list({ args: [, name], flags }: Invocation, store: StoreReader): Promise<void> {
  const { stages } = await store.stages();
  if (name !== undefined) return show(store, findStage(stages, name), flags.json);
  const all: Description[] = [];
  for (const stage of stages) all.push(await describe(store, stage));
  if (flags.json) console.log(JSON.stringify(all, null, 2));
  else console.log(all.map(blockOf).join('\n\n') || 'The store has no stages.');
}

function percentOf(value: unknown): number {
  const [, digits] = /^(\d+(?:\.\d\d?)?)%?$/.exec(String(value)) ?? [];
  if (Number(digits) <= 100) return Number(digits);
  throw badUsage(
    `--share is "${value}", which is not a percentage from 0 to 100, with two decimals at most.`,
  );
}

async function promote(invocation: Invocation, store: WritableStore, name: string): Promise<void> {
  const { flags } = invocation;
  const wait = planWait(flags, 'stage');
  const { moved, unchecked } = await promoteStage(store, name, moveOptionsOf(invocation));
  if (flags.json) {
    console.log(JSON.stringify({ name, promoted: moved.map(movedAsJson), unchecked }));
  } else {
    for (const each of moved) logMoved('Promoted', each);
    logUnchecked(unchecked);
  }
  await wait(moved);
}

export async function stage(invocation: Invocation): Promise<void> {
  const { flags, args } = invocation;
  const location = locationOf(invocation, 'stage');
  const [action, other] = ['share', 'promote', 'drop'].filter((flag) => flags[flag] !== undefined);
  if (other) throw badUsage(`--${action} and --${other} cannot be given together.`);
  if (action !== 'promote' && (flags.wait ?? flags['wait-timeout']) !== undefined) {
    throw badUsage('--wait goes with --promote.');
  }
  if (!action) return list(invocation, readerOf(location));
  if (args[1] === undefined) throw badUsage(`--${action} needs the name of a stage.`);

  const [store, name] = [new WritableStore(location), stageNameOf(args[1], 'stage')];
  if (action === 'promote') return promote(invocation, store, name);
  const options = moveOptionsOf(invocation);
  if (action === 'share') {
    return show(store, await shareStage(store, name, percentOf(flags.share), options), flags.json);
  }
  await dropStage(store, name, options);
  if (flags.json) console.log(JSON.stringify({ name, dropped: true }));
  else log(`Dropped the stage ${name}`);
}
