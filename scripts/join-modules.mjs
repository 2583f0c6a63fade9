// Writes the JavaScript of the packages that every command loads; `tsc` checks them and writes their
// declarations. Node takes about a millisecond to load a module, however small, and a build would
// load more than two hundred. So those that always load together become one file.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';
import { parseSync } from 'rolldown/utils';

/**
 * `entries` are the sources that are loaded by their path, which they keep: exports, programs,
 * threads and loaders. Each of `roots` is one file with all that it imports and no earlier one has.
 * `onDemand` are CommonJS packages of one function that only a server calls. Importing them would
 * cost every command 20 ms.
 */
const PACKAGES = {
  import: { entries: /^(index|loader\/(index|hooks-thread|mounts|node-module))$/ },
  core: {
    entries:
      /^(index|builder|module-process|cli\/trial\/main|(cli|vitest)\/index|declarations\/(lean-tsc|vue-scripts)|.*-thread)$/,
    roots: ['report/log', 'esmx', 'project/sources'],
    onDemand: ['fresh', 'negotiator', 'on-headers', 'range-parser', 'serialize-javascript'],
  },
  rspack: { entries: /^(index|(loaders|runtime)\/.*)$/ },
  vite: { entries: /^(index|browser\/.*)$/ },
};

const slashed = (file) => file.replaceAll(path.sep, '/');
const nameIn = (src, file) => slashed(path.relative(src, file)).replace(/\.ts$/, '');
const filesIn = (folder, ending) =>
  (fs.existsSync(folder) ? fs.readdirSync(folder, { recursive: true }) : [])
    .filter((name) => name.endsWith(ending))
    .map((name) => path.join(folder, name));

/** Keeps `import.meta.url` what it would be if each source had its own file, so paths from it hold. */
function ownUrls(src) {
  return {
    name: 'own-urls',
    transform(code, file) {
      if (!path.isAbsolute(file)) return null;
      const metas = parseSync(file, code).module.importMetas.toReversed();
      const uses = metas.filter(({ end }) => code.startsWith('.url', end));
      const url = `__urlOf("${nameIn(src, file)}.js")`;
      return uses.reduce(
        (text, { start, end }) => text.slice(0, start) + url + text.slice(end + '.url'.length),
        code,
      );
    },
    renderChunk: (code, { fileName }) =>
      code.replace(/__urlOf\("(.*?)"\)/g, (_, own) => {
        const way = path.posix.relative(path.posix.dirname(fileName), own);
        return own === fileName ? 'import.meta.url' : `new URL("${way}", import.meta.url).href`;
      }),
  };
}

/** Stands in for each of these packages with a function that loads it at its first call. */
function loadedOnDemand(names) {
  const PREFIX = '\0on-demand:';
  return {
    name: 'on-demand',
    resolveId: (request) => (names.includes(request) ? PREFIX + request : null),
    load(id) {
      if (!id.startsWith(PREFIX)) return null;
      return `import { createRequire } from 'node:module';
let loaded;
export default function (...args) {
  loaded ??= createRequire(import.meta.url)('${id.slice(PREFIX.length)}');
  return new.target ? new loaded(...args) : loaded(...args);
}`;
    },
  };
}

async function join(src, { entries, roots = [], onDemand = [] }) {
  const all = filesIn(src, '.ts').map((file) => [nameIn(src, file), file]);
  const bundle = await rolldown({
    input: Object.fromEntries(all.filter(([name]) => entries.test(name))),
    cwd: path.dirname(src),
    platform: 'neutral',
    external: (request) =>
      !/^[.\0]/.test(request) && !path.isAbsolute(request) && !onDemand.includes(request),
    treeshake: false,
    preserveEntrySignatures: 'strict',
    transform: { target: 'es2022' },
    plugins: [loadedOnDemand(onDemand), ownUrls(src)],
  });
  const groups = roots.map((name, at) => ({
    name,
    test: (file) => nameIn(src, file) === name,
    priority: roots.length - at,
  }));
  const { output } = await bundle.generate({
    // After the module that imports the rest, so that a stack still shows the room.
    chunkFileNames: ({ moduleIds }) => {
      const last = moduleIds.findLast(path.isAbsolute);
      return last ? `${nameIn(src, last)}.js` : '[name].js';
    },
    codeSplitting: { groups },
    minify: false,
    minifyInternalExports: false,
  });
  return output;
}

/** A file that is as it was is left alone: tests may be running on it. */
function write(dist, chunks) {
  const stale = new Set(filesIn(dist, '.js'));
  for (const { fileName, code } of chunks) {
    const file = path.join(dist, fileName);
    if (stale.delete(file) && fs.readFileSync(file, 'utf8') === code) continue;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, code);
  }
  for (const file of stale) fs.rmSync(file);
}

for (const [name, layout] of Object.entries(PACKAGES)) {
  const folder = fileURLToPath(new URL(`../packages/${name}`, import.meta.url));
  write(path.join(folder, 'dist'), await join(path.join(folder, 'src'), layout));
}
