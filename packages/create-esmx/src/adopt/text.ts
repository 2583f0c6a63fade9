import { readFileSync } from 'node:fs';
import path from 'node:path';
import { refuse } from '../diagnostics.ts';

/** A text file as an editor shows it, with the way back to how it was saved. */
export interface Text {
  /** With no byte-order mark, and with line feeds alone. */
  content: string;
  encode(content: string): Buffer;
}

const MARKS: Record<string, string> = { fffe: 'utf-16le', feff: 'utf-16be' };

/** Bytes that are not of its encoding are refused, unless the file is only to be looked through. */
export function readText(root: string, file: string, { exact = true } = {}): Text {
  const bytes = readFileSync(path.join(root, file));
  const encoding = MARKS[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  let saved: string;
  try {
    saved = new TextDecoder(encoding, { fatal: exact, ignoreBOM: true }).decode(bytes);
  } catch {
    throw refuse.unreadable(file, 'it is in a legacy encoding', 'Save it as UTF-8.');
  }
  const mark = saved.startsWith('\uFEFF') ? '\uFEFF' : '';
  const ending = saved.includes('\r\n') ? '\r\n' : '\n';
  return {
    content: saved.slice(mark.length).replace(/\r\n?/g, '\n'),
    encode(content) {
      const text = mark + content.replaceAll('\n', ending);
      if (encoding === 'utf-8') return Buffer.from(text);
      const units = Buffer.from(text, 'utf16le');
      return encoding === 'utf-16be' ? units.swap16() : units;
    },
  };
}
