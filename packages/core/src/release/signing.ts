import { createPrivateKey, createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { EsmxError } from '@esmx/import';
import { decodeText } from '../disk/json-file.ts';
import { diagnose } from './diagnostics.ts';

/** Signed before the document, so that nothing else a key has signed can pass for a release. */
const CONTEXT = Buffer.from('esmx release\n');

type Kind = 'private' | 'public';

/** `source` says where the text came from. The text itself is never shown. */
export function parseKey(pem: string, kind: Kind, source: string): KeyObject {
  const refuse = (problem: string): EsmxError =>
    new EsmxError(diagnose.badKey(source, kind, problem));
  // Node would derive the public half, and the secret would stay on every hub unnoticed.
  if (kind === 'public' && pem.includes('PRIVATE KEY')) throw refuse('it is a private key');
  let key: KeyObject;
  try {
    key = (kind === 'public' ? createPublicKey : createPrivateKey)(pem.trim());
  } catch {
    throw refuse('it cannot be decoded as one');
  }
  if (key.asymmetricKeyType !== 'ed25519') throw refuse(`its type is ${key.asymmetricKeyType}`);
  return key;
}

export function readKey(file: string, kind: Kind): KeyObject {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new EsmxError(diagnose.badKey(file, kind, `it cannot be read (${code})`));
  }
  return parseKey(decodeText(bytes), kind, file);
}

function linesOf(signatures: Buffer | undefined): string[] {
  return signatures?.toString().match(/[\w+/=]+/g) ?? [];
}

/** A signature file with one more line. Earlier ones stay, so keys can be changed hub by hub. */
export function addSignature(document: Buffer, key: KeyObject, earlier?: Buffer): string {
  const signature = sign(null, Buffer.concat([CONTEXT, document]), key).toString('base64');
  return `${[...new Set([...linesOf(earlier), signature])].join('\n')}\n`;
}

export function isSignedBy(keys: KeyObject[], document: Buffer, signatures?: Buffer): boolean {
  const message = Buffer.concat([CONTEXT, document]);
  return linesOf(signatures).some((line) =>
    keys.some((key) => verify(null, message, key, Buffer.from(line, 'base64'))),
  );
}
