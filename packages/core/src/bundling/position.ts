export type Position = [line: number, column: number];

/** Vue 3's compilers count from the start of the file, whichever block's loader passes it on. */
const IN_FILE = [
  /^[\s│]*at .*\.vue:(\d+):(\d+)/m,
  /vue\/compiler-sfc\][\s\S]*?(\d+) +\|.*\n[\s│]*\| {2}( *)\^/,
];

/** SWC, Oxc and Rspack, Less, Sass, Babel and Vue 2's templates count from the start of what they got. */
const IN_BLOCK = [
  /╭─\[(?:[^\]\n]*?:)?(\d+):(\d+) ?\]/,
  /\(line (\d+), column (\d+)\)/,
  /\.(?:s[ac]ss|vue) (\d+):(\d+)/,
  /\((\d+):(\d+)\)$/m,
  /Errors compiling template[\s\S]*?(\d+) +\|.*\n[\s│]*\| *\^/,
];

/** A column is a number, or the spaces before a caret. */
function read(patterns: RegExp[], message: string): Position | undefined {
  const [, line, column = ''] = patterns.map((each) => each.exec(message)).find(Boolean) ?? [];
  return line ? [Number(line), column.trim() ? Number(column) : column.length + 1] : undefined;
}

/** The lines of a `.vue` file above the block that a module stands for. */
function linesAboveBlock(source: string, identifier: string): number {
  if (!/\.vue\b/.test(identifier)) return 0;
  const [, type = 'script', index] = /type=(\w+)(?:&index=(\d+))?/.exec(identifier) ?? [];
  const blocks = [...source.matchAll(new RegExp(`^<${type}\\b`, 'gm'))];
  const start = (index ? blocks[Number(index)] : blocks.at(-1))?.index ?? 0;
  return source.slice(0, start).split('\n').length - 1;
}

/** Where in `source` a tool's message points. `identifier` is that of the module that failed. */
export function positionInMessage(
  message: string,
  source: string,
  identifier = '',
  given?: Position,
): Position | undefined {
  const inBlock = given ?? read(IN_BLOCK, message);
  const isInFile = given ? !identifier.includes('type=') : /\.vue:\d/.test(message);
  const above = isInFile ? 0 : linesAboveBlock(source, identifier);
  return read(IN_FILE, message) ?? (inBlock && [inBlock[0] + above, inBlock[1]]);
}

export function positionOfText(source: string, text: string): Position | undefined {
  if (!source.includes(text)) return undefined;
  const before = source.slice(0, source.indexOf(text)).split('\n');
  return [before.length, (before.at(-1)?.length ?? 0) + 1];
}
