import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { FROM_SERVER, type OutputFile } from '@esmx/core/builder';
import { normalizePath, type Plugin, type Rolldown } from 'vite';

export function writeFile(folder: string, name: string, content: string | Uint8Array): void {
  const file = path.join(folder, name);
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, content);
}

export function outputFileOf(item: Rolldown.OutputChunk | Rolldown.OutputAsset): OutputFile {
  const content = Buffer.from(item.type === 'chunk' ? item.code : item.source);
  // A plugin may give a file a fixed name.
  return { name: item.fileName, content, immutable: /(^|[./])[\da-f]{10}\./.test(item.fileName) };
}

/** Takes the stylesheets from the chunks that name them. */
function takeStyles(bundle: Rolldown.OutputBundle): Set<string> {
  const lists = Object.values(bundle).flatMap(
    (item) => (item.type === 'chunk' && item.viteMetadata?.importedCss) || [],
  );
  const styles = new Set(lists.flatMap((list) => [...list]));
  for (const list of lists) list.clear();
  return styles;
}

/** An image that server code imports is for the browser to fetch. A page's stylesheets are the client's. */
export function assetsToClient(folder: string, moved: OutputFile[]): Plugin {
  return {
    name: 'esmx:assets-to-client',
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const styles = takeStyles(bundle);
        for (const [name, item] of Object.entries(bundle)) {
          if (
            item.type !== 'asset' ||
            !/^assets\/|^worker-|\.css$/.test(name) ||
            name.startsWith('files/')
          )
            continue;
          const file = { ...outputFileOf(item), name: FROM_SERVER + name };
          delete bundle[name];
          if (styles.has(name) || name.endsWith('.map')) continue;
          writeFile(folder, file.name, file.content);
          moved.push(file);
        }
      },
    },
  };
}

/** The files as they now are in `folder`: plugins may write or change some after Vite has. */
export function withPluginFiles(known: OutputFile[], folder: string): OutputFile[] {
  const immutable = new Set(known.flatMap((file) => (file.immutable ? file.name : [])));
  const entries = existsSync(folder)
    ? readdirSync(folder, { recursive: true, withFileTypes: true })
    : [];
  const written = entries
    .filter((entry) => entry.isFile())
    .map((entry) => normalizePath(path.relative(folder, path.join(entry.parentPath, entry.name))))
    // Core compresses, and would take a plugin's copies for files of their own.
    .filter((name) => !/\.(br|gz)$/.test(name) || !existsSync(path.join(folder, name.slice(0, -3))))
    .map((name) => ({
      name,
      content: readFileSync(path.join(folder, name)),
      immutable: immutable.has(name) || /^assets\/.*\.[\da-f]{10}\.\w+$/.test(name),
    }));
  return [...written, ...known.filter(({ name }) => name.startsWith(FROM_SERVER))];
}
