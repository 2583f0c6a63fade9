/**
 * An instance is one build of a module, wired to one set of suppliers. Its id rides in the query of
 * its files' URLs, so Node evaluates a file once per instance and knows who is importing.
 */
export const INSTANCE_QUERY = '?esmx=';

/** For each instance, the URL of each specifier that it imports. */
export type InstanceTables = Map<string, Map<string, string>>;

/** The URL for an import made by one of our files, or nothing to let Node resolve it. */
export function resolveInInstance(
  tables: InstanceTables,
  specifier: string,
  parentURL: string | undefined,
): string | undefined {
  const at = parentURL?.lastIndexOf(INSTANCE_QUERY) ?? -1;
  if (parentURL === undefined || at < 0) return undefined;
  const id = parentURL.slice(at + INSTANCE_QUERY.length);
  if (/^\.\.?\//.test(specifier)) return new URL(specifier, parentURL).href + INSTANCE_QUERY + id;
  return tables.get(id)?.get(specifier);
}
