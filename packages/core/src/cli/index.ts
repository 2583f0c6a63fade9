import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { EsmxError, suggest } from '@esmx/import';
import { diagnose } from '../report/diagnostics.ts';
import { logFatal } from '../report/log.ts';
import type { Command, Invocation } from './command.ts';
import { COMMANDS } from './commands.ts';
import { SCAFFOLD_COMMANDS, scaffold } from './scaffold.ts';

/** Runs the `esmx` command in `root`. On failure it prints why and ends the process. */
export async function run(argv: string[], root: string = process.cwd()): Promise<void> {
  const [name = '--help', ...rest] = argv;
  try {
    if (['--help', '-h', 'help'].includes(name)) return console.log(overview());
    if (['--version', '-v'].includes(name)) return console.log(version());
    if (Object.hasOwn(SCAFFOLD_COMMANDS, name)) return await scaffold(argv, root);
    const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
    if (!command) {
      const hint = suggest(name, Object.keys(COMMANDS));
      throw new EsmxError(diagnose.badUsage(`There is no command "${name}". ${hint}`));
    }
    if (rest.includes('--help') || rest.includes('-h')) return console.log(helpOf(name, command));
    await command.run({ root: path.resolve(root), ...parse(name, command, rest) });
  } catch (error) {
    logFatal(error);
    process.exit(1);
  }
}

function parse(name: string, command: Command, argv: string[]): Omit<Invocation, 'root'> {
  const { flags = {}, args = [] } = command;
  const options = Object.fromEntries(
    Object.entries(flags).map(([flag, { value }]) => [
      flag,
      { type: value ? ('string' as const) : ('boolean' as const) },
    ]),
  );
  try {
    const { values, positionals } = parseArgs({ args: argv, options, allowPositionals: true });
    const [missing, extra] = [args[positionals.length], positionals[args.length]];
    if (missing?.startsWith('<')) throw new Error(`The argument ${missing} is missing`);
    if (extra !== undefined) throw new Error(`The argument "${extra}" is one too many`);
    return { flags: values, args: positionals };
  } catch (error) {
    const [reason] = (error as Error).message.split('. ');
    throw new EsmxError(diagnose.badUsage(`${reason}.`, name));
  }
}

function version(): string {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

function section(title: string, rows: string[][]): string {
  const width = Math.max(...rows.map(([term = '']) => term.length));
  const lines = rows.map(([term = '', help]) => `  ${term.padEnd(width)}   ${help}`);
  return rows.length > 0 ? `\n\n${title}:\n${lines.join('\n')}` : '';
}

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]);
  rows.push(...Object.entries(SCAFFOLD_COMMANDS));
  return `Usage: esmx <command>${section('Commands', rows)}\n\nEach command has --help.`;
}

function helpOf(name: string, { summary, args = [], flags = {}, variables = {} }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value, help }]) => [
    value ? `--${flag} <${value}>` : `--${flag}`,
    help,
  ]);
  const usage = ['Usage: esmx', name, ...args].join(' ');
  return `${usage}\n\n${summary}.${section('Flags', rows)}${section('Environment', Object.entries(variables))}`;
}
