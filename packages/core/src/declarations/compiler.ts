import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import satisfies from 'semver/functions/satisfies.js';
import { findPackage, type InstalledPackage } from '../module/packages.ts';

/** A command-line compiler. TypeScript 7 has no other interface, and a process runs beside ours. */
export interface Compiler {
  /** Its packages' versions. */
  id: string;
  /** Node's arguments. */
  args: string[];
  /** Whether it can write declarations without checking types. */
  hasNoCheck: boolean;
  /** Node's arguments for turning .vue files into scripts first, if it cannot read them itself. */
  vueScripts?: string[];
}

export interface RunOptions {
  /** Gives way to all other work on the machine. */
  background?: boolean;
  signal?: AbortSignal;
}

/** vue-tsc is told which `tsc` to patch, as the one that it would find may be TypeScript 7. */
const VUE_TSC = 'const [vue, tsc] = process.argv.splice(1, 2, "vue-tsc"); require(vue).run(tsc);';

const VUE_SCRIPTS = fileURLToPath(new URL('vue-scripts.js', import.meta.url));

const LEAN_TSC = fileURLToPath(new URL('lean-tsc.js', import.meta.url));

function tscOf({ folder, version }: InstalledPackage): Compiler {
  return {
    id: version,
    args: [path.join(folder, 'lib', 'tsc.js')],
    hasNoCheck: satisfies(version, '>=5.6', { includePrerelease: true }),
  };
}

/** TypeScript 7 is quick enough as it is, and one before 5.6 must check all that it reads. */
function leanOf(
  { folder, version }: InstalledPackage,
  vue?: InstalledPackage,
): string[] | undefined {
  const fits = satisfies(version, '^5.6 || 6') && (!vue || satisfies(vue.version, '^3.2'));
  return fits ? [LEAN_TSC, folder, vue?.folder ?? ''] : undefined;
}

function installedIn(root: string): InstalledPackage[] {
  return ['typescript', '@typescript/typescript6'].flatMap((name) => findPackage(root, name) ?? []);
}

export function findTsc(root: string): Compiler | undefined {
  const [typescript] = installedIn(root);
  if (!typescript) return undefined;
  const tsc = tscOf(typescript);
  return { ...tsc, args: leanOf(typescript) ?? tsc.args };
}

/** A compiler for .vue files, or the name of the package that it lacks. */
export function findVueTsc(root: string): Compiler | string {
  const vue = findPackage(root, 'vue-tsc');
  if (!vue) return 'vue-tsc';
  const installed = installedIn(root);
  const classic = installed.find(({ version }) => Number.parseInt(version, 10) < 7);
  if (!classic) return '@typescript/typescript6';
  const [newest = classic] = installed;
  // Before 3.2, the scripts need global types that only vue-tsc itself supplies.
  if (newest !== classic && satisfies(vue.version, '^3.2')) {
    const vueScripts = [VUE_SCRIPTS, vue.folder, classic.folder];
    return { ...tscOf(newest), id: `${newest.version} ${vue.version}`, vueScripts };
  }
  const { id, args, hasNoCheck } = tscOf(classic);
  const whole = ['-e', VUE_TSC, vue.folder, ...args];
  return { id: `${id} ${vue.version}`, args: leanOf(classic, vue) ?? whole, hasNoCheck };
}

/** Runs Node to its end, and returns its exit code and all that it printed. */
export async function runNode(
  args: string[],
  cwd: string,
  { background, signal }: RunOptions = {},
): Promise<{ code: number | null; output: string }> {
  const child = spawn(process.execPath, args, { cwd, signal });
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
