import { randomUUID } from 'node:crypto';
import { warn } from '../../report/log.ts';
import { layout } from '../format.ts';
import type { Condition, S3Bucket, StoredObject } from './s3.ts';
import { HEADERS } from './storage.ts';

/** The condition that an object is still as it was found, or still absent. */
export type ConditionFor = (found?: Pick<StoredObject, 'etag'>) => Condition | undefined;

const DIALECTS: ConditionFor[] = [
  (found) => (found ? { IfMatch: found.etag } : { IfNoneMatch: '*' }),
  // Ceph matches an ETag only without its quotes.
  (found) => (found ? { IfMatch: found.etag?.replaceAll('"', '') } : { IfNoneMatch: '*' }),
];

const CONTENT = Buffer.from('.');
const OTHER = { etag: `"${'0'.repeat(32)}"` };

/** Servers ignore conditions, reject them, or fail even true ones, so each case is tried. */
export async function probeConditions(bucket: S3Bucket): Promise<ConditionFor> {
  const file = `${layout.locks}/.probe-${randomUUID()}`;
  const put = (condition?: Condition): Promise<string> =>
    bucket.put(file, CONTENT, HEADERS.text, condition);
  try {
    await put();
    for (const conditionFor of DIALECTS) {
      const found = await bucket.get(file, CONTENT.length);
      const isHonoured =
        (await put(conditionFor())) === 'refused' &&
        (await put(conditionFor(OTHER))) === 'refused' &&
        (await put(conditionFor(found))) === 'written';
      if (isHonoured) return conditionFor;
    }
  } finally {
    // A later publisher clears one that stays.
    await bucket.delete(file).catch(() => {});
  }
  warn(
    `${bucket.location} does not honour conditional writes, so only a lock keeps publishers apart. One that stalls for 10 s can overwrite another's publish, and then fails with STORE_LOCKED.`,
  );
  return () => undefined;
}
