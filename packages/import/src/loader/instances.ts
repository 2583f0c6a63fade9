import { packageHome } from './packages.ts';

/**
 * An instance is one build of a module, wired to one set of suppliers. Its id rides in the query of
 * its files' URLs, so Node evaluates a file once per instance and knows who is importing.
 */
export const INSTANCE_QUERY = '?esmx=';

export interface Instance {
  /** The URL of each specifier that it imports from the composition. */
  imports: Map<string, string>;
  /** The URLs of the folders from which its other packages are looked for, in order. */
  homes: string[];
}

export type InstanceTables = Map<string, Instance>;

/** Resolves an import as one of our files means it. All else goes to Node's own `next` as it is. */
export function resolveInInstance<Context extends { parentURL?: string }, Resolved>(
  tables: InstanceTables,
  specifier: string,
  context: Context,
  next: (specifier: string, context: Context) => Resolved,
): Resolved | { url: string; shortCircuit: true } {
  const { parentURL = '' } = context;
  const at = parentURL.lastIndexOf(INSTANCE_QUERY);
  if (at < 0) return next(specifier, context);
  const id = parentURL.slice(at + INSTANCE_QUERY.length);
  const instance = tables.get(id);
  const url = /^\.\.?\//.test(specifier)
    ? new URL(specifier, parentURL).href + INSTANCE_QUERY + id
    : instance?.imports.get(specifier);
  if (url) return { url, shortCircuit: true };
  const home = packageHome(specifier, instance?.homes ?? []);
  return next(specifier, home ? { ...context, parentURL: home } : context);
}
