import { stripVTControlCharacters } from 'node:util';
import { codeFrameColumns } from '@babel/code-frame';

/** The lines around a place in a source, as plain text. Lines and columns count from 1. */
export function codeFrame(source: string, line: number, column?: number): string {
  return stripVTControlCharacters(codeFrameColumns(source, { start: { line, column } }));
}
