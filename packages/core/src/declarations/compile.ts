import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { type Compiler, type RunOptions, runNode } from './compiler.ts';
import { type EmitConfig, VUE_FOLDER, writtenIn } from './tsconfig.ts';

export interface Job {
  compiler: Compiler;
  config: EmitConfig;
  root: string;
  /** An empty folder inside the module, from which its packages are found. */
  work: string;
  /** Its .vue files. */
  components: string[];
}

export interface Compiled {
  /** The files that the compiler read. None if it could not run. */
  read: string[];
  /** The first lines of its messages. */
  reported: string;
  /** Where it wrote the declaration file that belongs beside a source. */
  writtenFor(declaration: string): string;
}

const MOST_LINES = 20;

/** Runs the compiler once. Its exit code says little, as it writes what it can despite errors. */
export async function compile(
  { compiler, config, root, work, components }: Job,
  options: RunOptions,
): Promise<Compiled> {
  const tsconfig = path.join(work, 'tsconfig.json');
  const scripts = path.join(work, VUE_FOLDER);
  writeFileSync(tsconfig, JSON.stringify(config.json));
  if (compiler.vueScripts) {
    const names = components
      .map((file) => path.relative(root, file))
      .filter((name) => !name.startsWith('..'));
    const { code, output } = await runNode(
      [...compiler.vueScripts, tsconfig, scripts, ...names],
      root,
      options,
    );
    if (code !== 0) throw new Error(output);
  }
  const flags = ['--project', work, '--listFiles', '--pretty', 'false'];
  const { output } = await runNode([...compiler.args, ...flags], root, options);
  const lines = output.split(/\r?\n/).filter(Boolean);
  const listed = new Set(lines.filter((line) => path.isAbsolute(line) && existsSync(line)));

  const sourceOf = (file: string): string =>
    file.startsWith(scripts)
      ? path.join(root, file.slice(scripts.length).replace(/\.\w+$/, ''))
      : file;
  const scriptsName = `${path.relative(root, scripts).replaceAll(path.sep, '/')}/`;
  return {
    read: [...listed].map((line) => sourceOf(path.normalize(line))),
    reported: lines
      .filter((line) => !listed.has(line))
      .slice(0, MOST_LINES)
      .map((line) => line.replace(scriptsName, ''))
      .join('\n'),
    writtenFor(declaration) {
      const isScript = compiler.vueScripts && declaration.endsWith('.vue.d.ts');
      const file = isScript ? path.join(scripts, path.relative(root, declaration)) : declaration;
      return writtenIn(work, file);
    },
  };
}
