import { generateKeyPairSync } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { diagnose } from '../report/diagnostics.ts';
import type { Invocation } from './command.ts';

export function keygen({ root, args: [name = ''] }: Invocation): void {
  const file = path.resolve(root, name);
  const taken = [file, `${file}.pub`].find(existsSync);
  if (taken) {
    throw new EsmxError(diagnose.badUsage(`${taken} exists, and is never overwritten.`, 'keygen'));
  }
  const { privateKey, publicKey } = generateKeyPairSync('ed25519', {
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
    publicKeyEncoding: { type: 'spki', format: 'pem' },
  });
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, privateKey, { flag: 'wx', mode: 0o600 });
  writeFileSync(`${file}.pub`, publicKey, { flag: 'wx' });
  console.log(`[esmx] Private key, to keep secret: esmx publish <store> --key ${name}`);
  console.log(`[esmx] Public key, for hubs:        esmx start --public-key ${name}.pub`);
}
