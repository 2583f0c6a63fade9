import path from 'node:path';
import { parseArgs } from 'node:util';
import { addProvider, addRemote } from './add.ts';
import { ask } from './ask.ts';
import { create, createRemote } from './create.ts';
import { Refusal, refuse } from './diagnostics.ts';
import { FRAMEWORKS, type FrameworkName } from './templates/frameworks.ts';
import { TEMPLATES } from './templates/index.ts';
import { homeOf } from './templates/remote.ts';
import { upgrade } from './upgrade.ts';

export interface RunOptions {
  /** The folder to run in. Default: the working directory. */
  cwd?: string;
  /** The folder of Esmx's tarballs, unless `--from` names another. */
  tarballs?: string;
}

const KINDS = Object.keys(FRAMEWORKS);

const HELP = `Usage: esmx create <folder> --template <${Object.keys(TEMPLATES).join('|')}> [--from <folder>]
Usage: esmx create <folder> --template remote --store <store> [--hub <name>] [--framework <${KINDS.join('|')}>]
Usage: esmx adopt [--store <store>] [--hub <name>] [--dry-run] [--from <folder>]
Usage: esmx add remote <name> --framework <${KINDS.join('|')}>
Usage: esmx add provider <package>[@range]
Usage: esmx upgrade [--from <folder>]

create makes a site, or a remote of the site that is published in a store. --hub says which, if it has several.
adopt makes such a remote of the Vite or create-react-app project in this folder.
add extends a super-app, and upgrade replaces the packages that a site carries.
In a terminal, what is left out is asked for. --from names a folder that "npm run pack" wrote.
The other commands (dev, build, start and more) come with a site: run "npx esmx --help" in it.`;

type Flags = Record<string, string | undefined>;

/** Where a command runs, and the tarballs that it has unless `--from` names others. */
interface Context {
  cwd: string;
  source(from: string | undefined): string | undefined;
}

const SWITCHES = ['dry-run'];

/** A switch that was given has the value `'true'`. */
function parse(args: string[], flags: string[], most: number): [string[], Flags] {
  const options = Object.fromEntries(
    flags.map((flag) => [flag, { type: SWITCHES.includes(flag) ? 'boolean' : 'string' } as const]),
  );
  try {
    const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
    if (positionals.length > most)
      throw new Error(`The argument "${positionals[most]}" is one too many`);
    return [
      positionals,
      Object.fromEntries(Object.entries(values).map(([flag, value]) => [flag, String(value)])),
    ];
  } catch (error) {
    throw refuse.usage(`${(error as Error).message.split('. ')[0]}.`);
  }
}

const askFramework = (given: string | undefined): Promise<FrameworkName> =>
  ask(given, 'the --framework', KINDS) as Promise<FrameworkName>;

const COMMANDS: Record<string, (args: string[], context: Context) => Promise<string>> = {
  async create(args, { cwd, source }) {
    const ofRemote = ['store', 'hub', 'framework'];
    const [[folder], flags] = parse(args, ['template', 'from', ...ofRemote], 1);
    const target = path.resolve(cwd, await ask(folder, 'the folder'));
    const template = await ask(flags.template, 'the --template', [
      ...Object.keys(TEMPLATES),
      'remote',
    ]);
    if (template === 'remote') {
      const home = homeOf(await ask(flags.store, 'the --store'), flags.hub, cwd, target);
      const kind = await askFramework(
        flags.framework ?? (process.stdin.isTTY ? undefined : 'react'),
      );
      return createRemote(target, kind, home, source(flags.from));
    }
    const stray = ofRemote.find((flag) => flag in flags);
    if (stray) throw refuse.usage(`--${stray} is for --template remote.`);
    return create(target, template, source(flags.from));
  },

  async adopt(args, { cwd, source }) {
    const [, { store, hub, from, 'dry-run': dryRun }] = parse(
      args,
      ['store', 'hub', 'from', 'dry-run'],
      0,
    );
    if (hub !== undefined && store === undefined)
      throw refuse.usage('--hub names a hub in the --store, which is missing.');
    const home = store === undefined ? undefined : homeOf(store, hub, cwd, cwd);
    // Only this command needs parsers.
    const { adopt } = await import('./adopt/index.ts');
    return adopt(cwd, { home, tarballs: source(from), dryRun: dryRun !== undefined });
  },

  async add(args, { cwd }) {
    const [[kind, name], { framework }] = parse(
      args,
      args[0] === 'provider' ? [] : ['framework'],
      2,
    );
    if ((await ask(kind, 'the kind of module', ['remote', 'provider'])) === 'provider') {
      return addProvider(cwd, await ask(name, 'the package'));
    }
    return addRemote(cwd, await ask(name, "the remote's name"), await askFramework(framework));
  },

  upgrade: async (args, { cwd, source }) => upgrade(cwd, source(parse(args, ['from'], 0)[1].from)),
};

function dispatch([name = '', ...args]: string[], cwd: string, tarballs?: string): Promise<string> {
  const command = Object.hasOwn(COMMANDS, name) && COMMANDS[name];
  if (!command) throw refuse.usage(`There is no command "${name}" outside a site.`);
  return command(args, { cwd, source: (from) => (from ? path.resolve(cwd, from) : tarballs) });
}

/** Runs `esmx create`, `adopt`, `add` or `upgrade`. On a mistake it prints why, and sets the exit code. */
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
