import { ENDINGS } from '../../site/encodings.ts';
import { cacheControlOf, contentTypeOf } from '../../site/file-headers.ts';
import { layout, type Release } from '../format.ts';
import type { FileHeaders } from '../storage/storage.ts';

export interface ExposedFile {
  /** In the store. */
  file: string;
  /** In the release. */
  name: string;
  immutable: boolean;
  headers: FileHeaders;
}

/** A release's files as a CDN has them, compressed copies included. */
export function publicFilesOf(release: Release): ExposedFile[] {
  return Object.entries(release.public).flatMap(([plain, { immutable }]) =>
    Object.entries(ENDINGS)
      .filter(([, ending]) => release.files[`client/${plain}${ending}`])
      .map(([encoding, ending]) => ({
        file: `${layout.public(release.module)}/${plain}${ending}`,
        name: `client/${plain}${ending}`,
        immutable,
        headers: {
          contentType: contentTypeOf(plain),
          cacheControl: cacheControlOf(immutable),
          contentEncoding: ending ? encoding : undefined,
        },
      })),
  );
}
