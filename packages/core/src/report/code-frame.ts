import { createRequire } from 'node:module';
import { stripVTControlCharacters } from 'node:util';
import type * as Frames from '@babel/code-frame';

/** The lines around a place in a source, as plain text. Lines and columns count from 1. */
export function codeFrame(source: string, line: number, column?: number): string {
  // Most commands show none.
  const { codeFrameColumns }: typeof Frames = createRequire(import.meta.url)('@babel/code-frame');
  return stripVTControlCharacters(codeFrameColumns(source, { start: { line, column } }));
}
