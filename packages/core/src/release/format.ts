import path from 'node:path';
import { EsmxError, isModuleName } from '@esmx/import';
import { sha256 } from '../disk/digest.ts';
import { decodeText } from '../disk/json-file.ts';
import { isPlainObject } from '../module/check-options.ts';
import { diagnose } from './diagnostics.ts';

/** The store format that this version writes. It reads every format up to this one. */
export const STORE_FORMAT = 1;

const MB = 1024 * 1024;

export const LIMITS = {
  files: 20_000,
  fileBytes: 128 * MB,
  releaseBytes: 1024 * MB,
  documentBytes: 8 * MB,
  releases: 200,
  keys: 8,
  stages: 8,
};

/** Where things are, from the store's root. docs/release-store.md describes each. */
export const layout = {
  marker: 'store.json',
  locks: '.locks',
  modules: 'private',
  /** Named like a scope, so that no version takes it for a module. */
  stages: 'private/@stages.json',
  public: (module: string): string => `public/${module}`,
  private: (module: string): string => `private/${module}`,
  pointer: (module: string): string => `private/${module}/pointer.json`,
  release: (module: string, id: string): string => `private/${module}/releases/${id}.json`,
  signatures: (module: string, id: string): string => `private/${module}/releases/${id}.sig`,
  content: (module: string, hash: string): string => `private/${module}/files/${hash}`,
};

/** In place of a release's id: the promotion that brought a module's first release was undone. */
export const WITHDRAWN = '0'.repeat(16);

/** The one file of a module that changes: which release is current, and which are kept. */
export interface Pointer {
  format: number;
  /** May be `WITHDRAWN`. `currentOf` gives only releases. */
  current: string;
  /** Newest first. */
  releases: KeptRelease[];
  /** What each key last signed, newest first. A hub with keys goes by this, not by `current`. */
  signed?: SignedCurrent[];
  /** The last move that it made with other modules. Later moves of its own leave this as it is. */
  together?: JointMove;
}

/** A move of several pointers, by module. Each has all of it, so the first one written decides. */
export type JointMove = Record<string, Step>;

/** What a joint move does to one pointer. */
export interface Step {
  release: KeptRelease;
  /** The `stateOf` the pointer before the move. */
  from: string;
  /** In a rollback, the release that it leaves. */
  undoes?: string;
  signed?: SignedCurrent;
}

export interface SignedCurrent {
  current: string;
  /** Rises with each publish and rollback. */
  sequence: number;
  /** The id of the key. */
  key: string;
  signature: string;
}

export interface KeptRelease {
  id: string;
  version: string;
  published: string;
  /** The release that it replaced, which is where a rollback goes. */
  previous?: string;
  /** By module, all the releases of its promotion, which one rollback leaves together. */
  with?: Record<string, string>;
  /** It came for a stage, and has never been current. */
  staged?: boolean;
}

/** One build of a module. It holds no date, so equal builds are the same release. */
export interface Release {
  format: number;
  module: string;
  version: string;
  /** By path from the artifact's folder. */
  files: Record<string, ReleaseFile>;
  /** The files under `client/` that browsers may have, by path from there. */
  public: Record<string, { immutable: boolean }>;
}

export interface ReleaseFile {
  size: number;
  sha256: string;
}

/** A release is named after the bytes of its document. */
export function releaseId(document: Buffer): string {
  return sha256(document).slice(0, 16);
}

export function isReleaseId(value: unknown): value is string {
  return typeof value === 'string' && /^[\da-f]{16}$/.test(value);
}

export function currentOf(pointer: Pointer | undefined): string | undefined {
  return pointer?.current === WITHDRAWN ? undefined : pointer?.current;
}

/** Version 0.1.0 takes a pointer whose `current` is not listed for a damaged one. */
export function pointerDocument(pointer: Pointer): Buffer {
  if (pointer.current !== WITHDRAWN) return toDocument(pointer);
  const last = pointer.releases.find(({ staged }) => !staged) ?? pointer.releases[0];
  return toDocument({ ...pointer, current: last?.id, withdrawn: true });
}

export function toDocument(value: object): Buffer {
  return Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
}

/** Reads any of the store's JSON files, as far as its format number. */
export function parseDocument(bytes: Buffer, file: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(decodeText(bytes));
  } catch {
    throw new EsmxError(diagnose.badRelease(file, 'is not whole JSON'));
  }
  if (!isPlainObject(value) || typeof value.format !== 'number') {
    throw new EsmxError(diagnose.badRelease(file, 'has no format number'));
  }
  if (value.format > STORE_FORMAT) {
    throw new EsmxError(diagnose.newerStore(file, value.format, STORE_FORMAT));
  }
  return value;
}

/** Whether it is an object with modules for keys, and values that pass. */
export function isByModule(value: unknown, isItem: (item: unknown) => boolean): boolean {
  return (
    isPlainObject(value) &&
    Object.entries(value).every(([name, item]) => isModuleName(name) && isItem(item))
  );
}

export function isKept(value: unknown): value is KeptRelease {
  if (!isPlainObject(value)) return false;
  const { id, version, published, previous = id } = value;
  return (
    [id, previous].every(isReleaseId) &&
    [version, published].every((text) => typeof text === 'string') &&
    isByModule(value.with ?? {}, isReleaseId)
  );
}

export function isSignedCurrent(value: unknown): value is SignedCurrent {
  if (!isPlainObject(value)) return false;
  const { current, sequence, key, signature } = value;
  // A key's id has the form of a release's.
  const hasIds = [current, key].every(isReleaseId);
  return hasIds && Number.isSafeInteger(sequence) && typeof signature === 'string';
}

function isStep(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const { release, from, signed } = value;
  return isKept(release) && isReleaseId(from) && (signed === undefined || isSignedCurrent(signed));
}

export function parsePointer(bytes: Buffer, file: string): Pointer {
  const { format, current, releases, signed, together, withdrawn } = parseDocument(bytes, file);
  const isList = Array.isArray(releases) && releases.length <= LIMITS.releases;
  if (!isList || !releases.every(isKept) || !releases.some(({ id }) => id === current)) {
    throw new EsmxError(diagnose.badRelease(file, 'is not a pointer to a listed release'));
  }
  const areSigned =
    Array.isArray(signed) && signed.length <= LIMITS.keys && signed.every(isSignedCurrent);
  if (signed !== undefined && !areSigned) {
    throw new EsmxError(diagnose.badRelease(file, 'has a damaged list of signatures'));
  }
  if (!isByModule(together ?? {}, isStep)) {
    throw new EsmxError(diagnose.badRelease(file, 'has a damaged record of a joint move'));
  }
  return {
    format,
    current: withdrawn === true ? WITHDRAWN : current,
    releases,
    signed,
    together,
  } as Pointer;
}

/** Inside a subfolder of the artifact, on Windows too. */
function isInside(name: string): boolean {
  return /^\w+\/[^\\:\0]*[^\\:\0/]$/.test(name) && path.posix.normalize(name) === name;
}

function isFile(value: unknown): boolean {
  if (!isPlainObject(value) || typeof value.sha256 !== 'string') return false;
  const { size } = value;
  return Number.isSafeInteger(size) && Number(size) >= 0 && /^[\da-f]{64}$/.test(value.sha256);
}

function problemOf(release: Record<string, unknown>, module: string): string | undefined {
  const { files, public: listed, version } = release;
  if (!isPlainObject(files) || !isPlainObject(listed) || typeof version !== 'string') {
    return 'is not a release';
  }
  if (release.module !== module) return `is not a release of ${module}`;
  for (const [name, file] of Object.entries(files)) {
    if (!isInside(name)) return `lists ${JSON.stringify(name)}, which lies outside its folder`;
    if (!isFile(file)) return `has no size and hash for ${JSON.stringify(name)}`;
  }
  const stray = Object.keys(listed).find(
    (name) => !Object.hasOwn(files, `client/${name}`) || !isPlainObject(listed[name]),
  );
  return stray === undefined ? undefined : `has no public file ${JSON.stringify(stray)}`;
}

/** Throws if a release is beyond what a hub will download. */
export function checkLimits(module: string, sizes: [name: string, size: number][]): void {
  const [largest] = sizes.find(([, size]) => size > LIMITS.fileBytes) ?? [];
  const total = sizes.reduce((sum, [, size]) => sum + size, 0);
  const problem =
    (sizes.length > LIMITS.files && `has more than ${LIMITS.files} files`) ||
    (largest && `has a file of more than ${LIMITS.fileBytes / MB} MiB, ${largest}`) ||
    (total > LIMITS.releaseBytes && `is larger than ${LIMITS.releaseBytes / MB} MiB`);
  if (problem) throw new EsmxError(diagnose.tooLarge(module, problem));
}

export function parseRelease(bytes: Buffer, file: string, module: string): Release {
  const value = parseDocument(bytes, file);
  const problem = problemOf(value, module);
  if (problem) throw new EsmxError(diagnose.badRelease(file, problem));
  const release = value as unknown as Release;
  checkLimits(
    module,
    Object.entries(release.files).map(([name, { size }]) => [name, size]),
  );
  return release;
}
