// A key signs the list, so that no earlier one can come back, and the one stage that it has changed,
// so that it vouches for no stage that it merely found there.
import { type KeyObject, sign, verify } from 'node:crypto';
import type { Stage, StageList } from './format.ts';

type Signable = Stage | StageList;

function messageOf(item: Signable): Buffer {
  const lines =
    'stages' in item
      ? ['esmx stages', item.sequence, ...item.stages.map(({ signature }) => signature ?? '')]
      : [
          'esmx stage',
          item.name,
          item.secret,
          item.lots.flat().join(' '),
          ...Object.entries(item.releases)
            .map(([module, { id }]) => `${module} ${id}`)
            .sort(),
        ];
  return Buffer.from(`${lines.join('\n')}\n`);
}

/** With no key, it loses the signature that it had. */
export function signed<T extends Signable>(item: T, key: KeyObject | undefined): T {
  return { ...item, signature: key && sign(null, messageOf(item), key).toString('base64') };
}

export function isTrusted(item: Signable, keys: KeyObject[]): boolean {
  const signature = Buffer.from(item.signature ?? '', 'base64');
  return keys.some((key) => verify(null, messageOf(item), key, signature));
}
