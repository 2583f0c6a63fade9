// A router knows no modules. It hands over values as clues (a loader, a component, a `lazy`), and
// this finds the module that each came from. It holds for the artifacts of every release.
import type { Composition } from '@esmx/import';
import { track } from './tracking.ts';

const PRELOAD = Symbol.for('esmx.preload');
/** Routes are among the first values of an export. The rest may be a large table of data. */
const MOST_VALUES = 10_000;

/** Null for a value that has been looked at in vain. */
const owners = new WeakMap<object, string | null>();

function isData(value: object): boolean {
  return Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype;
}

/** Notes all that an export holds as its module's, unless a supplier has exported it before. */
export function noteExport(module: string, namespace: object): void {
  const values: unknown[] = Object.values(namespace);
  for (let at = 0; at < Math.min(values.length, MOST_VALUES); at++) {
    const value = values[at] as object;
    if (Object(value) !== value || owners.get(value)) continue;
    owners.set(value, module);
    if (!isData(value)) continue;
    // By descriptor, so that no getter runs.
    for (const key of Object.keys(value).slice(0, MOST_VALUES - values.length)) {
      const inner = Object.getOwnPropertyDescriptor(value, key)?.value;
      if (Object(inner) === inner) values.push(inner);
    }
  }
}

/** What `import()` gave reports its mark when it is read, and a function that imports when asked. */
function importedBy(clue: object, { resolutions }: Composition): string | undefined {
  const marks = new Set<ImportMeta>();
  track(marks, () => (clue as { [PRELOAD]?(): void })[PRELOAD]?.());
  const [first] = marks as Set<{ esmx?: string }>;
  const [, importer, request = ''] = /^(\S+) >(.+)/.exec(first?.esmx ?? '') ?? [];
  return importer && (resolutions.server.get(importer)?.get(request)?.module ?? importer);
}

/** The module of the first clue that has one. */
export function moduleOf(clues: readonly unknown[], composition: Composition): string | undefined {
  for (const clue of clues as object[]) {
    if (Object(clue) !== clue) continue;
    if (!owners.has(clue)) owners.set(clue, importedBy(clue, composition) ?? null);
    const module = owners.get(clue);
    if (module) return module;
  }
  return undefined;
}
