import { lookup } from 'mrmime';

export function contentTypeOf(name: string): string {
  const type = name.endsWith('.ico')
    ? 'image/x-icon'
    : (lookup(name) ?? 'application/octet-stream');
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type;
}

/** `immutable` says that the file's name holds a hash of its content. */
export function cacheControlOf(immutable: boolean): string {
  return immutable ? 'public, max-age=31536000, immutable' : 'no-cache';
}
