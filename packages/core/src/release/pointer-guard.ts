import type { KeyObject } from 'node:crypto';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { type Diagnostic, EsmxError } from '@esmx/import';
import { warn } from '../report/log.ts';
import { diagnose } from './diagnostics.ts';
import { namesIn, readIfThere, writeWhole } from './disk.ts';
import {
  isSignedCurrent,
  type Pointer,
  type SignedCurrent,
  STORE_FORMAT,
  type Step,
  toDocument,
} from './format.ts';
import type { StoreReader } from './reader.ts';
import { isVouchedBy, keyId } from './signed-current.ts';

export interface Guarded {
  /** Its `current` is the release that the hub may run. */
  pointer?: Pointer;
  /** Why that is not the one that the store names. */
  refusal?: Diagnostic;
}

/**
 * Reads a module's pointer for a hub. With keys, what is current is the newest thing that one of
 * them has signed, among all that the hub has ever seen, so only a signed rollback takes it back.
 */
export class PointerGuard {
  readonly #module: string;
  readonly #reader: StoreReader;
  /** A file for each sequence, so that of processes that share it, none can undo another's. */
  readonly #folder: string;
  readonly #keys: KeyObject[];
  #seen: SignedCurrent | undefined;
  #hasWarned = false;

  constructor(module: string, reader: StoreReader, folder: string, keys: KeyObject[]) {
    this.#module = module;
    this.#reader = reader;
    this.#folder = folder;
    this.#keys = keys;
  }

  async read(): Promise<Guarded> {
    if (this.#keys.length === 0) return { pointer: await this.#reader.pointer(this.#module) };
    // First, or another process could note a newer pointer and make this one look like a step back.
    const seen = this.#newest([this.#seen, ...(await this.#recorded()).values()]);
    const pointer = await this.#reader.pointer(this.#module);
    const newest = this.#newest([seen, ...(pointer?.signed ?? [])]);
    if (!newest) return { pointer: pointer && this.#unsigned(pointer) };
    if (newest !== seen) await this.#record(newest);
    this.#seen = newest;
    if (pointer?.current === newest.current) return { pointer };
    return {
      pointer: { format: STORE_FORMAT, releases: [], ...pointer, current: newest.current },
      refusal: this.#refusal(pointer, newest),
    };
  }

  /** Whether the hub may take a step that another module's pointer tells of. */
  allows({ release, signed }: Step): boolean {
    if (this.#keys.length === 0) return true;
    if (!signed) return this.#seen === undefined;
    return signed.current === release.id && this.#newest([this.#seen, signed]) === signed;
  }

  /** Of equals, the first. Records are checked too, so those of a retired key count no more. */
  #newest(all: (SignedCurrent | undefined)[]): SignedCurrent | undefined {
    return all
      .flatMap((each) => each ?? [])
      .sort((a, b) => b.sequence - a.sequence)
      .find((each) => each === this.#seen || isVouchedBy(this.#keys, this.#module, each));
  }

  /** Version 0.1.0 signed releases but no pointers, and its stores must still open. */
  #unsigned(pointer: Pointer): Pointer {
    const trusted = this.#keys.map(keyId);
    if (pointer.signed?.some(({ key }) => trusted.includes(key))) {
      const problem = 'is named by a pointer that was altered after it was signed';
      throw new EsmxError({
        ...diagnose.badSignature(pointer.current, problem),
        module: this.#module,
      });
    }
    if (!this.#hasWarned) {
      warn(
        `No trusted key has signed which release of ${this.#module} is current, so the store can take it back to any signed one. Publish it again with --key.`,
      );
    }
    this.#hasWarned = true;
    return pointer;
  }

  #refusal(pointer: Pointer | undefined, newest: SignedCurrent): Diagnostic {
    const module = this.#module;
    if (!pointer) return diagnose.notInStore(module, this.#reader.location);
    const isReplayed = this.#newest(pointer.signed ?? [])?.current === pointer.current;
    const refuse = isReplayed ? diagnose.downgrade : diagnose.unsignedMove;
    return refuse(module, pointer.current, newest.current);
  }

  /** By file. */
  async #recorded(): Promise<Map<string, SignedCurrent>> {
    const records = new Map<string, SignedCurrent>();
    for (const name of await namesIn(this.#folder)) {
      if (!name.endsWith('.json')) continue;
      const file = path.join(this.#folder, name);
      const bytes = await readIfThere(file);
      // Another process has just put a newer one in its place.
      if (!bytes && !(await namesIn(this.#folder)).includes(name)) return this.#recorded();
      const record = parseRecord(bytes);
      if (record) records.set(file, record);
    }
    return records;
  }

  async #record(signed: SignedCurrent): Promise<void> {
    const name = `${signed.key}-${signed.sequence}.json`;
    await writeWhole(path.join(this.#folder, name), toDocument(signed), { durable: true });
    for (const [file, { key, sequence }] of await this.#recorded()) {
      if (key === signed.key && sequence < signed.sequence) await rm(file, { force: true });
    }
  }
}

function parseRecord(bytes: Buffer | undefined): SignedCurrent | undefined {
  try {
    const value: unknown = JSON.parse(String(bytes));
    return isSignedCurrent(value) ? value : undefined;
  } catch {
    // A damaged record must not keep a hub from starting. The store's pointer renews it.
    return undefined;
  }
}
