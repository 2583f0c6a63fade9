import { closeSync, existsSync, openSync, readFileSync, readSync } from 'node:fs';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Diagnostic } from '@esmx/import';
import type { Esmx } from '../esmx.ts';
import { optionsFileOf } from '../module/module-config.ts';
import { codeFrame } from '../report/code-frame.ts';
import { isOwnSource, sourceName } from './names.ts';
import { type Position, positionInMessage, positionOfText } from './position.ts';

type Module = Pick<Esmx, 'name' | 'root'>;

/** What a bundler says against a source file. */
export interface SourceFault {
  file: string | undefined;
  /** The request that leads nowhere, if that is the fault. */
  missing?: string;
  cause: string;
  /** The bundler's own words, which are shown if the place cannot be. */
  message: string;
  /** Text that stands at the place. Positions of imports are those in the compiled code. */
  text?: string;
  /** The id of the module that failed, which tells the block of a `.vue` file. */
  identifier?: string;
  /** The place within that module, if the bundler gives it apart from the message. */
  position?: Position;
}

function remedyFor(missing: string | undefined): string {
  if (!missing) return 'Mend the source at that place.';
  if (/^\.|^\//.test(missing)) return 'Correct the path.';
  return "Install the package, or add the module to modules.links. Node's own modules are for server code only.";
}

/** A fault with its code, its place in the source and the lines around it. */
export function sourceProblem(fault: SourceFault, { name }: Module): Diagnostic {
  const { file, missing, message, text = missing } = fault;
  const problem = {
    code: missing ? 'UNRESOLVED_IMPORT' : 'COMPILE_ERROR',
    module: name,
    file,
    cause: missing ? `Nothing is found for the import "${missing}".` : fault.cause,
    remedy: remedyFor(missing),
  };
  if (!file || !existsSync(file)) return { ...problem, frame: message };
  const source = readFileSync(file, 'utf8');
  const position =
    (text && positionOfText(source, text)) ||
    positionInMessage(message, source, fault.identifier, fault.position);
  if (!position) return { ...problem, frame: message };
  return { ...problem, file: [file, ...position].join(':'), frame: codeFrame(source, ...position) };
}

/** One problem for each place. One with no line is dropped where its file has one with a line. */
export function distinct(problems: Diagnostic[]): Diagnostic[] {
  const isBetter = (other: Diagnostic, at: number, own: Diagnostic): boolean =>
    other.file?.startsWith(`${own.file}:`) ||
    (at < problems.indexOf(own) &&
      (own.file ? other.file === own.file : other.cause === own.cause));
  return problems.filter((own) => !problems.some((other, at) => isBetter(other, at, own)));
}

/** A failure of the compiler itself, as from a configuration that it refuses. */
export function compilerProblem(error: unknown, { name, root }: Module): Diagnostic {
  return {
    code: 'COMPILER_FAILED',
    module: name,
    file: optionsFileOf(root),
    cause: stripVTControlCharacters(error instanceof Error ? error.message : String(error)),
    remedy: "Check the builder's options and its config hook.",
  };
}

const TEXT = /\.([cm]?[jt]sx?|vue|json|css|less|s[ac]ss)$/;

function isUtf16(file: string): boolean {
  const mark = Buffer.alloc(2);
  try {
    const handle = openSync(file, 'r');
    readSync(handle, mark);
    closeSync(handle);
  } catch {
    // A file that is gone is the compiler's to report.
    return false;
  }
  return ['fffe', 'feff'].includes(mark.toString('hex'));
}

/** PowerShell saves UTF-16, which bundlers report in riddles, or for CSS drop without a word. */
export function encodingProblems(files: Iterable<string>, { name, root }: Module): Diagnostic[] {
  return [...new Set(files)]
    .filter((file) => TEXT.test(file) && isOwnSource(sourceName(root, file)) && isUtf16(file))
    .map((file) => ({
      code: 'BAD_ENCODING',
      module: name,
      file,
      cause: 'The file is saved as UTF-16, which the compiler does not read.',
      remedy: 'Save it as UTF-8.',
    }));
}

/** Why a subpath that needs `file` is left out. Not in a bundler's words, which hold this machine's paths. */
export function reasonToLeaveOut(file: string, missing?: string): string {
  return missing
    ? `it needs "${missing}", which is not there.`
    : `${path.basename(file)} does not compile.`;
}
