import type { KeyObject } from 'node:crypto';
import type { Diagnostic } from '@esmx/import';
import { problemsOf } from '../diagnostics.ts';
import { readIfThere, writeWhole } from '../disk.ts';
import { toDocument } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { diagnose } from '../stages/diagnostics.ts';
import { NO_STAGES, parseStages, type Stage, type StageList } from '../stages/format.ts';
import { isTrusted } from '../stages/signing.ts';

export interface GuardedStages {
  stages: (Stage & { refusal?: Diagnostic })[];
  /** Why these are not the stages that the store lists. */
  problems: Diagnostic[];
}

/** Reads a store's stages for a hub. With keys, a change that none has signed can only end a stage. */
export class StageGuard {
  readonly #reader: StoreReader;
  /** Holds the last list that was taken, for a restart. */
  readonly #file: string;
  readonly #keys: KeyObject[];
  #taken: StageList | undefined;
  #last: GuardedStages['stages'] | undefined;

  constructor(reader: StoreReader, file: string, keys: KeyObject[]) {
    this.#reader = reader;
    this.#file = file;
    this.#keys = keys;
  }

  /** It never rejects: a store that is down or damaged changes no stage. */
  async read(): Promise<GuardedStages> {
    this.#taken ??= await this.#recall();
    try {
      const guarded = await this.#guard(await this.#reader.stages(), this.#taken);
      this.#last = guarded.stages;
      return guarded;
    } catch (error) {
      // An outage is reported for the modules already.
      const problems = problemsOf(error).filter(({ code }) => code !== 'STORE_UNREACHABLE');
      return { stages: this.#last ?? this.#judged(this.#taken), problems };
    }
  }

  async #guard(list: StageList, taken: StageList): Promise<GuardedStages> {
    const { location } = this.#reader;
    if (!this.#trusts(list)) {
      const refusal = diagnose.untrusted(`The last change to the stages in ${location}`);
      const known = this.#judged(taken);
      const stages = list.stages.map(
        (stage) => known.find(({ secret }) => secret === stage.secret) ?? { ...stage, refusal },
      );
      return { stages, problems: stages.length > 0 ? [refusal] : [] };
    }
    if (this.#keys.length > 0 && list.sequence < taken.sequence) {
      return { stages: this.#judged(taken), problems: [diagnose.replayed(location)] };
    }
    this.#taken = list;
    if (list.sequence !== taken.sequence) {
      await writeWhole(this.#file, toDocument(list), { durable: true });
    }
    return { stages: this.#judged(list), problems: [] };
  }

  #judged({ stages }: StageList): GuardedStages['stages'] {
    return stages.map((stage) => ({
      ...stage,
      refusal: this.#trusts(stage) ? undefined : diagnose.untrusted('The stage'),
    }));
  }

  #trusts(item: Stage | StageList): boolean {
    return this.#keys.length === 0 || isTrusted(item, this.#keys);
  }

  async #recall(): Promise<StageList> {
    try {
      const bytes = await readIfThere(this.#file);
      const list = bytes && parseStages(bytes, this.#file);
      return list && this.#trusts(list) ? list : NO_STAGES;
    } catch {
      // A damaged record must not keep a hub from starting.
      return NO_STAGES;
    }
  }
}
