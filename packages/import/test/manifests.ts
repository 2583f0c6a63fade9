const INTEGRITY = 'sha256-AAAA';

/**
 * The manifests of a made-up module. `provides` maps specifiers to versions, `exports` maps names
 * to what they export, and `imports` maps specifiers to the names used.
 */
export function module(
  name,
  { links = [], provides = {}, exports = {}, imports = {}, ranges = {}, ...more } = {},
) {
  const side = (env) => {
    const all = {
      ...Object.fromEntries(
        Object.entries(exports).map(([key, names]) => [
          key,
          Array.isArray(names) ? { names } : names,
        ]),
      ),
      ...Object.fromEntries(
        Object.entries(provides).map(([key, version]) => {
          const pkg = key.split('/', key.startsWith('@') ? 2 : 1).join('/');
          return [key, { names: ['default'], package: { name: pkg, version } }];
        }),
      ),
    };
    const own = Object.entries(all).filter(
      ([key]) => env === 'server' || !more.serverOnly?.includes(key),
    );
    return {
      format: 1,
      name,
      version: '1.0.0',
      env,
      hash: more.hash ?? 'a',
      links: Object.fromEntries(links.map((linked) => [linked, `../${linked}/dist`])),
      ranges,
      exports: Object.fromEntries(own.map(([key, item]) => [key, { chunk: key, ...item }])),
      imports: Object.fromEntries(
        Object.entries(imports).map(([specifier, names]) => [
          specifier,
          {
            names: Object.fromEntries(names.map((each) => [each, 'src/main.ts'])),
            importer: 'src/main.ts',
            from: more.from?.[specifier],
          },
        ]),
      ),
      bundled: {},
      chunks: Object.fromEntries(
        own.map(([key]) => [key, { js: [`${key}.mjs`], css: [], assets: [], imports: [] }]),
      ),
      files: Object.fromEntries(
        own.map(([key]) => [`${key}.mjs`, { size: 1, integrity: INTEGRITY, immutable: true }]),
      ),
    };
  };
  return { client: side('client'), server: side('server') };
}
