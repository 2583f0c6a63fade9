import { EsmxError } from '@esmx/import';
import { isPlainObject } from '../../module/check-options.ts';
import { LOTS, type Lots } from '../../site/lots.ts';
import { diagnose } from '../diagnostics.ts';
import {
  isByModule,
  isKept,
  type KeptRelease,
  LIMITS,
  parseDocument,
  STORE_FORMAT,
} from '../format.ts';

/** A named set of releases, laid over the current ones. */
export interface Stage {
  name: string;
  /** What its preview link holds. */
  secret: string;
  /** By module. */
  releases: Record<string, KeptRelease>;
  /** Which visitors get it. */
  lots: Lots;
  signature?: string;
}

/** All stages of a store. */
export interface StageList {
  format: number;
  /** Rises with each change. */
  sequence: number;
  stages: Stage[];
  signature?: string;
}

export const NO_STAGES: StageList = { format: STORE_FORMAT, sequence: 0, stages: [] };

/** Wide enough for the name of a branch. */
export function isStageName(value: unknown): value is string {
  return typeof value === 'string' && /^[a-z\d][\w./-]{0,63}$/i.test(value);
}

function isRange(value: unknown): boolean {
  if (!Array.isArray(value) || value.length !== 2 || !value.every(Number.isInteger)) return false;
  const [from, to] = value;
  return from >= 0 && from < to && to <= LOTS;
}

function isStage(value: unknown): boolean {
  if (!isPlainObject(value)) return false;
  const { name, secret, releases, lots, signature = '' } = value;
  return (
    isStageName(name) &&
    typeof secret === 'string' &&
    /^[\da-f]{32}$/.test(secret) &&
    isByModule(releases, isKept) &&
    Array.isArray(lots) &&
    lots.every(isRange) &&
    typeof signature === 'string'
  );
}

export function parseStages(bytes: Buffer, file: string): StageList {
  const { format, sequence, stages, signature } = parseDocument(bytes, file);
  const isList = Array.isArray(stages) && stages.length <= LIMITS.stages && stages.every(isStage);
  if (!isList || !Number.isSafeInteger(sequence) || typeof (signature ?? '') !== 'string') {
    throw new EsmxError(diagnose.badRelease(file, 'is not a list of stages'));
  }
  return { format, sequence, stages, signature } as StageList;
}
