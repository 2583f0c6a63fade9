// `esmx:mounts` on a server. It differs with the composition, so no build can hold it.
import type { Mount } from '../linker/mounts.ts';

type Exports = Record<string | symbol, unknown>;
type Report = (meta: { esmx: string }) => void;

/** As a builder does for `import()`: a page learns its files from what is read while it renders. */
function lazyFor(mark: string, load: () => Promise<Exports>): () => Promise<Exports> {
  const meta = { esmx: mark };
  const use = (): void =>
    (Reflect.get(globalThis, Symbol.for('esmx.mark')) as Report | undefined)?.(meta);
  const get = (all: Exports, key: string | symbol): unknown => {
    use();
    return all[key];
  };
  const lazy = async (): Promise<Exports> => {
    use();
    return new Proxy(await load(), { get });
  };
  return Object.assign(lazy, { [Symbol.for('esmx.preload')]: use });
}

/** Called by the module of `mountsUrl`, whose own `import()` resolves as its importer's does. */
export function listMounts(
  importer: string,
  mounts: readonly Mount[],
  load: (specifier: string) => Promise<Exports>,
): object[] {
  return mounts.map(({ specifier, ...mount }) => ({
    ...mount,
    lazy: lazyFor(`${importer} >${specifier}`, () => load(specifier)),
  }));
}

/** It ends in a comment, since some versions of Node take a query after it for code. */
export function mountsUrl(importer: string, mounts: readonly Mount[]): string {
  const code = `import { listMounts } from ${JSON.stringify(import.meta.url)};
export default listMounts(...${JSON.stringify([importer, mounts])}, (specifier) => import(specifier));
//`;
  return `data:text/javascript,${encodeURIComponent(code)}`;
}
