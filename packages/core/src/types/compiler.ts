import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import path from 'node:path';
import satisfies from 'semver/functions/satisfies.js';
import { findPackage, type InstalledPackage } from '../config/packages.ts';

/** A command-line compiler. TypeScript 7 has no other interface, and a process runs beside ours. */
export interface Compiler {
  /** Its packages' versions. */
  id: string;
  /** Node's arguments. */
  args: string[];
  /** Whether it can write declarations without checking types. */
  hasNoCheck: boolean;
}

export interface RunOptions {
  /** Gives way to all other work on the machine. */
  background?: boolean;
  signal?: AbortSignal;
}

/** vue-tsc is told which `tsc` to patch, as the one that it would find may be TypeScript 7. */
const VUE_TSC = 'const [vue, tsc] = process.argv.splice(1, 2, "vue-tsc"); require(vue).run(tsc);';

function tscOf({ folder, version }: InstalledPackage): Compiler {
  return {
    id: version,
    args: [path.join(folder, 'lib', 'tsc.js')],
    hasNoCheck: satisfies(version, '>=5.6', { includePrerelease: true }),
  };
}

function installedIn(root: string): InstalledPackage[] {
  return ['typescript', '@typescript/typescript6'].flatMap((name) => findPackage(root, name) ?? []);
}

export function findTsc(root: string): Compiler | undefined {
  const [typescript] = installedIn(root);
  return typescript && tscOf(typescript);
}

/** vue-tsc, or the name of the package that it lacks. */
export function findVueTsc(root: string): Compiler | string {
  const vue = findPackage(root, 'vue-tsc');
  if (!vue) return 'vue-tsc';
  const classic = installedIn(root).find(({ version }) => Number.parseInt(version, 10) < 7);
  if (!classic) return '@typescript/typescript6';
  const { id, args, hasNoCheck } = tscOf(classic);
  return { id: `${id} ${vue.version}`, args: ['-e', VUE_TSC, vue.folder, ...args], hasNoCheck };
}

/** Runs a compiler to its end, and returns its exit code and all that it printed. */
export async function runCompiler(
  { args }: Compiler,
  flags: string[],
  cwd: string,
  { background, signal }: RunOptions = {},
): Promise<{ code: number | null; output: string }> {
  const child = spawn(process.execPath, [...args, ...flags], { cwd, signal });
  try {
    if (background && child.pid) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  } catch {
    // Some sandboxes forbid it. The work is the same at any priority.
  }
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      output += text;
    });
  }
  const [code] = await once(child, 'close');
  return { code, output };
}
