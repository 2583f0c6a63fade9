import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

const hash = (text, encoding) => createHash('sha256').update(text).digest(encoding);

/**
 * Writes `<root>/dist` as a builder would, without the wait for one. `exports` maps names to code,
 * `provides` maps packages to versions, and `imports` maps specifiers to the names used. With an
 * `entry`, it is a hub, whose options are the source text `options`.
 */
export function writeBuild(root, name, more = {}) {
  const { version = '1.0.0', links = {}, ranges = {}, imports = {}, provides = {} } = more;
  const dist = path.join(root, 'dist');
  const write = (file, content) => {
    fs.mkdirSync(path.dirname(path.join(dist, file)), { recursive: true });
    fs.writeFileSync(path.join(dist, file), content);
  };
  fs.rmSync(dist, { recursive: true, force: true });
  write('../package.json', JSON.stringify({ name, version, type: 'module' }));
  write(
    'node/entry.mjs',
    `export default { modules: ${JSON.stringify({ links })}, ${more.options ?? ''} };`,
  );

  const code = { ...more.exports };
  for (const each of Object.keys(provides)) code[each] ??= 'export default {};';
  const publicNames = {};
  for (const env of ['client', 'server']) {
    const manifest = { format: 1, name, version, env, links, ranges, bundled: {} };
    Object.assign(manifest, { checkPaths: more.checkPaths, mount: more.mount });
    Object.assign(manifest, { exports: {}, imports: {}, chunks: {}, files: {} });
    const add = (file, content, immutable) => {
      write(`${env}/${file}`, content);
      if (env === 'client') write(`client/${file}.gz`, gzipSync(content));
      const integrity = `sha256-${hash(content, 'base64')}`;
      manifest.files[file] = { size: Buffer.byteLength(content), integrity, immutable };
    };
    const addChunk = (id, source) => {
      const file = `${id}.${hash(source, 'hex').slice(0, 8)}.${env === 'client' ? 'js' : 'mjs'}`;
      add(file, source, true);
      manifest.chunks[id] = { js: [file], css: [], assets: [], imports: [] };
      if (env === 'client') publicNames[id] = `/${name}/${file}`;
    };
    for (const [id, source] of Object.entries(code)) {
      addChunk(id, env === 'server' ? `${source}\n// SERVER ONLY` : source);
      const names = [...source.matchAll(/export (?:const )?(\w+)/g)].map(([, word]) => word);
      const pkg = provides[id] && { name: id, version: provides[id] };
      manifest.exports[id] = { chunk: id, names, package: pkg, reexports: more.reexports };
    }
    if (more.entry) {
      addChunk('main', env === 'server' ? more.entry : `// ${version}`);
      manifest.entry = 'main';
    }
    for (const [specifier, names] of Object.entries(imports)) {
      const used = Object.fromEntries(names.map((each) => [each, 'src/main.ts']));
      manifest.imports[specifier] = { names: used, importer: 'src/main.ts' };
    }
    for (const [file, content] of Object.entries(env === 'client' ? (more.plain ?? {}) : {})) {
      add(file, content, more.plainIsImmutable ?? false);
    }
    manifest.hash = hash(JSON.stringify(manifest), 'hex').slice(0, 16);
    write(`${env}/manifest.json`, JSON.stringify(manifest, null, 2));
  }
  for (const [file, content] of Object.entries(more.extra ?? {})) write(file, content);
  return { dist, urls: publicNames };
}

/** Every file under a folder, with its content. */
export function snapshot(folder) {
  const files = fs.readdirSync(folder, { recursive: true, withFileTypes: true });
  return Object.fromEntries(
    files
      .filter((entry) => entry.isFile())
      .map((entry) => path.join(entry.parentPath, entry.name))
      .map((file) => [path.relative(folder, file), fs.readFileSync(file, 'latin1')]),
  );
}

/** Where a store keeps the content of the first file of a release whose name matches. */
export function contentPath(store, module, id, pattern) {
  const folder = path.join(store, 'private', module);
  const { files } = JSON.parse(fs.readFileSync(path.join(folder, `releases/${id}.json`), 'utf8'));
  const [, { sha256 }] = Object.entries(files).find(([name]) => pattern.test(name));
  return path.join(folder, 'files', sha256);
}
