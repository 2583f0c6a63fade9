import path from 'node:path';
import { postcssPlaces } from '../module/conventions/postcss.ts';
import { findEntry } from '../module/module-config.ts';

/** The files that decide how a module is compiled, besides those that its options import. */
export function settingsOf(root: string): string[] {
  const entries = ['entry.client.ts', 'entry.client.tsx', 'entry.server.ts', 'entry.server.tsx'];
  const absent = (name: string): boolean =>
    !findEntry(root, name.includes('client') ? 'client' : 'server');
  const files = [
    'package.json',
    'tsconfig.json',
    ...entries.filter(absent).map((name) => `src/${name}`),
  ];
  return [...files.map((file) => path.join(root, file)), ...postcssPlaces(root)];
}
