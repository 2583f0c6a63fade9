import path from 'node:path';
import { parseArgs } from 'node:util';
import { addProvider, addRemote } from './add.ts';
import { ask } from './ask.ts';
import { create } from './create.ts';
import { Refusal, refuse } from './diagnostics.ts';
import { FRAMEWORKS, type FrameworkName } from './templates/frameworks.ts';
import { TEMPLATES } from './templates/index.ts';
import { upgrade } from './upgrade.ts';

export interface RunOptions {
  /** The folder to run in. Default: the working directory. */
  cwd?: string;
  /** The folder of Esmx's tarballs, unless `--from` names another. */
  tarballs?: string;
}

const HELP = `Usage: esmx create <folder> --template <${Object.keys(TEMPLATES).join('|')}> [--from <folder>]
Usage: esmx add remote <name> --framework <${Object.keys(FRAMEWORKS).join('|')}>
Usage: esmx add provider <package>[@range]
Usage: esmx upgrade [--from <folder>]

create makes a site, add extends a super-app, and upgrade replaces the packages that a site carries.
In a terminal, what is left out is asked for. --from names a folder that "npm run pack" wrote.
The other commands (dev, build, start and more) come with a site: run "npx esmx --help" in it.`;

function parse(
  args: string[],
  flags: string[],
  most: number,
): [string[], Record<string, string | undefined>] {
  const options = Object.fromEntries(flags.map((flag) => [flag, { type: 'string' as const }]));
  try {
    const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
    if (positionals.length > most)
      throw new Error(`The argument "${positionals[most]}" is one too many`);
    return [positionals, values];
  } catch (error) {
    throw refuse.usage(`${(error as Error).message.split('. ')[0]}.`);
  }
}

async function dispatch(
  [command, ...args]: string[],
  cwd: string,
  tarballs?: string,
): Promise<string> {
  const source = (from?: string): string | undefined => (from ? path.resolve(cwd, from) : tarballs);
  if (command === 'create') {
    const [[folder], { template, from }] = parse(args, ['template', 'from'], 1);
    const target = path.resolve(cwd, await ask(folder, 'the folder'));
    return create(
      target,
      await ask(template, 'the --template', Object.keys(TEMPLATES)),
      source(from),
    );
  }
  if (command === 'upgrade') return upgrade(cwd, source(parse(args, ['from'], 0)[1].from));
  if (command !== 'add') throw refuse.usage(`There is no command "${command}" outside a site.`);

  const [[kind, name], { framework }] = parse(args, args[0] === 'provider' ? [] : ['framework'], 2);
  if ((await ask(kind, 'the kind of module', ['remote', 'provider'])) === 'provider') {
    return addProvider(cwd, await ask(name, 'the package'));
  }
  const remote = await ask(name, "the remote's name");
  return addRemote(
    cwd,
    remote,
    (await ask(framework, 'the --framework', Object.keys(FRAMEWORKS))) as FrameworkName,
  );
}

/** Runs `esmx create`, `add` or `upgrade`. On a mistake it prints why, and sets the exit code. */
export async function run(
  argv: string[],
  { cwd = process.cwd(), tarballs }: RunOptions = {},
): Promise<void> {
  const wantsHelp = argv.length === 0 || argv.includes('--help') || argv.includes('-h');
  try {
    console.log(wantsHelp ? HELP : await dispatch(argv, cwd, tarballs));
  } catch (error) {
    // The system's errors name the file and the cause.
    if (!(error instanceof Refusal) && !(error as NodeJS.ErrnoException).code) throw error;
    console.error(`\n${(error as Error).message}\n`);
    process.exitCode = 1;
  }
}
