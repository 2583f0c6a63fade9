import { createHash } from 'node:crypto';
import path from 'node:path';
import type { Env } from '@esmx/core';
import { normalizePath } from 'vite';

/** Vite's `base`. No page sees it: it shows where a URL stands in compiled code. */
export const BASE = '/@esmx-base/';

/** The start of an import that is left bare. Vite passes on only whole URLs untouched. */
export const LEFT_OUT = 'esmx://left-out/';

/** The file that stands in for `/@vite/client`. */
export const CLIENT_SCRIPT = 'vite-client.js';

/** The URL by which Vite's module graph knows a file. */
export function urlOfFile(file: string, root: string): string {
  const id = normalizePath(file);
  return id.startsWith(`${root}/`) ? id.slice(root.length) : path.posix.join('/@fs', id);
}

export function fileOfUrl(url: string, root: string): string {
  return url.startsWith('/@fs/')
    ? path.resolve('/', url.slice('/@fs/'.length))
    : path.join(root, url);
}

/** Reads an import that Vite wrote for a browser: the module's URL, and when it last changed. */
export function readImport(specifier: string): { url: string; query: string } {
  const written = specifier.startsWith(BASE) ? specifier.slice(BASE.length - 1) : specifier;
  const [, pathname = '', search = ''] = /^([^?]*)\??(.*)$/s.exec(written) ?? [];
  const parts = search.split('&').filter((part) => part && part !== 'import');
  const time = parts.find((part) => /^t=\d+$/.test(part));
  const rest = parts.filter((part) => part !== time).join('&');
  const id = pathname.startsWith('/@id/')
    ? pathname.slice('/@id/'.length).replace('__x00__', '\0')
    : pathname;
  return { url: rest ? `${id}?${rest}` : id, query: time ? `?${time}` : '' };
}

function hashOf(url: string): string {
  return createHash('sha256').update(url).digest('hex').slice(0, 8);
}

export function assetNameOf(file: string): string {
  const { name, ext } = path.parse(file);
  return `assets/${`${name}.${hashOf(file)}${ext}`.replace(/[^\w.-]+/g, '_')}`;
}

/** A name for what is made of a module. All lie in the module's own folder, as in a build. */
export function stemOf(url: string): string {
  const words = url
    .replace(/\?.*/s, '')
    .split('/')
    .slice(-3)
    .join('-')
    .replace(/[^\w-]+/g, '-');
  return `${words.slice(-80).replace(/^-+/, '')}.${hashOf(url)}`;
}

export function endingOf(env: Env): string {
  return env === 'client' ? '.js' : '.mjs';
}
