import { type BuildSide, codeSize, gather, isPure, type Piece } from '@esmx/core/builder';
import { isCSSRequest, type Rolldown } from 'vite';
import { fileOf } from '../job.ts';
import type { Entry } from './entries.ts';

type Chunks = Record<string, Rolldown.RenderedChunk>;

/** Stands for the code of another module, which a chunk brings along by importing it. */
const EXTERNAL_BYTES = 10_000;

/** The chunks and specifiers that a chunk imports at any depth, each after its own imports. */
function importsOf(start: string, chunks: Chunks): string[] {
  const [seen, ordered] = [new Set([start]), [] as string[]];
  const visit = (name: string): void => {
    for (const next of chunks[name]?.imports ?? []) {
      if (seen.has(next)) continue;
      seen.add(next);
      visit(next);
      ordered.push(next);
    }
  };
  visit(start);
  return ordered;
}

/** Every module of a chunk runs when it loads. Only CommonJS waits to be asked for. */
function takesEffect(id: string, code: string): boolean {
  const file = fileOf(id);
  return isCSSRequest(id) || (file !== undefined && !isPure(file) && !/__commonJS/.test(code));
}

function pieceOf(chunk: Rolldown.RenderedChunk, kind: string): Piece {
  const modules = Object.entries(chunk.modules).map(([id, { code }]) => ({ id, code: code ?? '' }));
  return {
    size: modules.reduce((total, { code }) => total + codeSize(code), 0),
    kind,
    isFixed: modules.some(({ id, code }) => takesEffect(id, code)),
    imports: [],
  };
}

/**
 * By module id, the chunk that it goes to on a side with parts. `chunks` are those that Rolldown makes
 * when left alone: hundreds, each with exactly what the same entries need.
 */
export function gatheredPacks(
  chunks: Chunks,
  entries: Entry[],
  side: BuildSide,
): Map<string, string> {
  const starts = new Map(
    Object.values(chunks).flatMap(({ isEntry, name, fileName }) =>
      isEntry ? [[name, fileName]] : [],
    ),
  );
  const loads = entries.map(({ chunk, subpath }) => ({
    subpath,
    names: importsOf(starts.get(chunk) ?? '', chunks),
  }));
  const listed = loads.flatMap(({ subpath, names }) => (subpath ? [] : [new Set(names)]));
  const pieces = new Map<string, Piece>();
  for (const name of new Set(loads.flatMap(({ subpath, names }) => (subpath ? names : [])))) {
    // An export loads nothing that it did not need before, and asks for no other package.
    const users = listed.map((names) => Number(names.has(name))).join('');
    const external = {
      size: EXTERNAL_BYTES,
      kind: name,
      isFixed: !users.includes('1'),
      imports: [],
    };
    pieces.set(name, chunks[name] ? pieceOf(chunks[name], users) : external);
  }
  const piecesOf = (names: string[]): Piece[] => names.flatMap((name) => pieces.get(name) ?? []);
  for (const [name, piece] of pieces) piece.imports = piecesOf(chunks[name]?.imports ?? []);

  const demands = loads.map(({ subpath, names }) => ({ subpath, pieces: piecesOf(names) }));
  const modules = new Map(
    [...pieces].map(([name, piece]) => [piece, chunks[name]?.moduleIds ?? []]),
  );
  return new Map(
    gather(demands, { isNative: true, divided: side.divided }).flatMap((pack, at) =>
      pack.flatMap((piece) => modules.get(piece) ?? []).map((id) => [id, `pack.${at}`] as const),
    ),
  );
}
