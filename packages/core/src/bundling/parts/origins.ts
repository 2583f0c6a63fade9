import { readFileSync, statSync } from 'node:fs';
import type { Program } from 'acorn';
import { parse, type Reexport, type ReexportAll } from 'es-module-lexer';
import { perFile } from '../../disk/per-file.ts';
import { parseScript } from '../scripts/edits.ts';
import type { BuildSide } from '../side.ts';
import { FRAGMENT, fragmentsOf } from './fragments.ts';
import { isPure } from './purity.ts';

/** The file that has to run for a name to have its value, and the name there. `null` is the namespace. */
export interface Origin {
  file: string;
  name: string | null;
}

/** The file that an import in the file `from` leads to, by the bundler's resolver. */
export type Resolve = (request: string, from: string) => Promise<string | undefined>;

interface Script {
  own: string[];
  passedOn: (Reexport | ReexportAll)[];
  /** Whether those who want only what it passes on can do without it. */
  isSkippable: boolean;
}

/** Source bytes that a page must stand to save, for parts to be worth their files and map entries. */
const LEAST_SAVING = 50_000;

/** Stands for all that a file imports, which is not read. */
const UNSEEN_BYTES = 2000;

/** Parts are built for production only. */
const IN_DEVELOPMENT = /^process\.env\.NODE_ENV\s*!==?\s*['"]production['"]$/;

/** A package's flag is taken at its word, except where the file plainly does something. */
function doesSomething(code: string): boolean {
  const isIdle = (node: Program['body'][number]): boolean =>
    node.type === 'IfStatement'
      ? !node.alternate && IN_DEVELOPMENT.test(code.slice(node.test.start, node.test.end))
      : /Declaration$|^Empty/.test(node.type) || 'directive' in node;
  return /^\s*import\s*['"]/m.test(code) || !(parseScript(code)?.body ?? []).every(isIdle);
}

/** For what the lexer cannot read, such as JSX. A name that is missed only gets no part. */
function declaredIn(code: string): Script {
  const found = code.matchAll(/^export (?:const|class|(?:async )?function) ([\w$]+)/gm);
  return { own: [...found].map(([, name = '']) => name), passedOn: [], isSkippable: false };
}

/** Gives nothing for what is no ES module: bundlers differ in the names that they see in it. */
const scriptAt = perFile((file): Script | undefined => {
  if (file.endsWith('.vue')) return declaredIn('');
  if (!/\.m?[jt]sx?$/.test(file)) return undefined;
  const code = readFileSync(file, 'utf8');
  try {
    const [, all, , isModule] = parse(code);
    const exports = all.filter(({ typeOnly }) => !typeOnly);
    const own = exports.flatMap((item) => (item.type === 'direct' ? item.name : []));
    const passedOn = exports.filter((item) => item.type !== 'direct');
    const isSkippable = passedOn.length > 0 && isPure(file) && !doesSomething(code);
    return isModule ? { own, passedOn, isSkippable } : undefined;
  } catch {
    return /^export /m.test(code) ? declaredIn(code) : undefined;
  }
});

/** What a page is spared that needs only the largest of some files, and its largest export. */
function savingOf(files: string[]): number {
  const sized = files.map((file) => ({ file, size: statSync(file).size + UNSEEN_BYTES }));
  const [largest, ...rest] = sized.sort((a, b) => b.size - a.size);
  const within = largest && fragmentsOf(largest.file)?.spareBytes;
  return rest.reduce((sum, { size }) => sum + size, within ?? 0);
}

/** Follows an index's names to the files that declare them. Ask one thing at a time, of a ready lexer. */
export class Origins {
  readonly #side: BuildSide;
  readonly #resolve: Resolve;
  readonly #known = new Map<string, Map<string, Origin>>();

  constructor(side: BuildSide, resolve: Resolve) {
    this.#side = side;
    this.#resolve = resolve;
  }

  /** The names of a file that can be had without the rest. None, unless that is worth it. */
  async partsOf(index: string): Promise<Map<string, Origin>> {
    if (!scriptAt(index)?.isSkippable && !fragmentsOf(index)) return new Map();
    const parts = [...(await this.#of(index))].filter(([, { file }]) => file !== index);
    const files = new Set(parts.map(([, { file }]) => file.split(FRAGMENT)[0] ?? ''));
    return new Map(savingOf([...files]) >= LEAST_SAVING ? parts : []);
  }

  async #of(file: string): Promise<Map<string, Origin>> {
    const known = this.#known.get(file);
    if (known) return known;
    const { own = [], passedOn = [], isSkippable } = scriptAt(file) ?? {};
    const origins = new Map<string, Origin>(own.map((name) => [name, { file, name }]));
    const fragments = fragmentsOf(file);
    for (const [exported, { query, name }] of fragments?.homes ?? [])
      origins.set(exported, { file: file + query, name });
    // Known before it is filled, which ends a ring of re-exports.
    this.#known.set(file, origins);
    const targets = await this.#targetsOf(passedOn, file);
    for (const item of passedOn) {
      for (const [name, origin] of await this.#passedOn(item, targets.get(item.from))) {
        if (item.type === 'reexport-all' && origins.has(name)) continue;
        origins.set(name, ((isSkippable || fragments) && origin) || { file, name });
      }
    }
    return origins;
  }

  async #targetsOf(items: Script['passedOn'], file: string): Promise<Map<string, string>> {
    const requests = [...new Set(items.map(({ from }) => from))];
    const found = await Promise.all(requests.map((request) => this.#follow(request, file)));
    return new Map(
      found.flatMap((target, at) =>
        target && !target.includes('?') && scriptAt(target) ? [[requests[at] ?? '', target]] : [],
      ),
    );
  }

  /** Gives nothing for what is not compiled together with the importer. */
  async #follow(request: string, issuer: string): Promise<string | undefined> {
    const resolve = (wanted: string): Promise<string | undefined> => this.#resolve(wanted, issuer);
    const source = await this.#side.sourceOf({ request, issuer, isRequire: false, resolve });
    if (!source) return resolve(request);
    return 'file' in source ? source.file : undefined;
  }

  async #passedOn(
    item: Reexport | ReexportAll,
    file: string | undefined,
  ): Promise<[string, Origin | undefined][]> {
    const theirs = file ? await this.#of(file) : new Map<string, Origin>();
    if (item.type === 'reexport-all') return [...theirs].filter(([name]) => name !== 'default');
    const name = item.importName;
    const further = name === null ? undefined : theirs.get(name);
    return [[item.name, further ?? (file ? { file, name } : undefined)]];
  }
}
