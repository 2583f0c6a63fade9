import { EsmxError } from '@esmx/import';
import { diagnose as stores } from '../diagnostics.ts';
import { layout, STORE_FORMAT, toDocument } from '../format.ts';
import { CLOCK_SKEW } from '../signed-current.ts';
import { diagnose } from '../stages/diagnostics.ts';
import { NO_STAGES, parseStages, type Stage, type StageList } from '../stages/format.ts';
import { isTrusted, signed } from '../stages/signing.ts';
import { HEADERS, type Storage } from '../storage/storage.ts';
import type { IsHeld } from './lock.ts';
import { type MoveOptions, unlessDamaged } from './move.ts';

/** The stage of that name, or an error that names those there are. */
export function findStage(stages: Stage[], name: string): Stage {
  const names = stages.map((each) => each.name);
  const stage = stages[names.indexOf(name)];
  if (!stage) throw new EsmxError(diagnose.noStage(name, names));
  return stage;
}

/** As with pointers, it starts from the clock, and never counts on from a forged number. */
function sequenceAfter(list: StageList, { key, force }: MoveOptions): number {
  const now = Date.now();
  const isCredible = list.sequence <= now + CLOCK_SKEW || !key || isTrusted(list, [key]);
  if (!isCredible && !force) throw new EsmxError(diagnose.aheadOfTime());
  return isCredible ? Math.max(now, list.sequence + 1) : now;
}

/** Makes one change to the stages of a locked store. */
export class StageWriter {
  readonly stages: Stage[];
  readonly #options: MoveOptions;
  readonly #write: (stages: Stage[]) => Promise<void>;

  /** Throws now, before anything is written, if hubs would not follow a change with these options. */
  static async open(storage: Storage, isHeld: IsHeld, options: MoveOptions): Promise<StageWriter> {
    const { key, force } = options;
    const bytes = await storage.read(layout.stages, Number.POSITIVE_INFINITY);
    const file = `${storage.location}/${layout.stages}`;
    const list = (await unlessDamaged(() => bytes && parseStages(bytes, file), force)) ?? NO_STAGES;
    if (list.signature && !key && !force) throw new EsmxError(diagnose.keyNeeded());
    const sequence = sequenceAfter(list, options);
    return new StageWriter(list.stages, options, async (stages) => {
      const next = toDocument(signed({ format: STORE_FORMAT, sequence, stages }, key));
      const isDone =
        (await isHeld()) && (await storage.replace(layout.stages, bytes, next, HEADERS.changing));
      if (!isDone) throw new EsmxError(stores.locked(storage.location));
    });
  }

  private constructor(
    stages: Stage[],
    options: MoveOptions,
    write: (stages: Stage[]) => Promise<void>,
  ) {
    this.stages = stages;
    this.#options = options;
    this.#write = write;
  }

  /** The list as it would be with this stage, new or changed. */
  with(stage: Stage): Stage[] {
    const at = this.stages.findIndex(({ name }) => name === stage.name);
    return at < 0 ? [...this.stages, stage] : this.stages.with(at, stage);
  }

  put(stage: Stage): Promise<void> {
    return this.#write(this.with(signed(stage, this.#options.key)));
  }

  remove(name: string): Promise<void> {
    return this.#write(this.stages.filter((each) => each.name !== name));
  }
}
