import { readFileSync } from 'node:fs';
import { decodeText } from '../disk/json-file.ts';
import { embeddedCss } from './embedded-css.ts';
import type { PublicFile, PublicFiles } from './public-files.ts';
import { escapeHtml } from './tags.ts';
import { BASE, NONCE, Template } from './template.ts';

/** A site's stylesheets, as a page can carry them in place of links. */
export class InlineSheets {
  readonly #files: PublicFiles;
  /** Null for one that could not be read. */
  readonly #tags = new Map<PublicFile, Template | null>();

  constructor(files: PublicFiles) {
    this.#files = files;
  }

  /**
   * The tags for these URLs from the base, if together they have at most `limit` bytes. It is all
   * or none, since a single link makes the first paint wait just as long.
   */
  tagsOf(urls: readonly string[], limit: number): Template[] | undefined {
    const tags: Template[] = [];
    let size = 0;
    for (const url of urls) {
      const address = this.#files.address(url);
      const file = address && url.startsWith(`/${address.module}/`) && this.#files.get(address);
      if (!file) return undefined;
      size += file.size;
      const tag = size <= limit && this.#tagOf(file, url);
      if (!tag) return undefined;
      tags.push(tag);
    }
    return tags;
  }

  #tagOf(file: PublicFile, url: string): Template | null {
    let tag = this.#tags.get(file);
    if (tag === undefined) {
      tag = readTag(file, url);
      this.#tags.set(file, tag);
    }
    return tag;
  }
}

function readTag({ source }: PublicFile, url: string): Template | null {
  try {
    const css = embeddedCss(decodeText(readFileSync(source)), url);
    // The scripts of every release look for this link, and would fetch the sheet without it.
    const link = `<link rel="stylesheet" href="${BASE}${escapeHtml(url)}" disabled${NONCE}>`;
    return new Template(`<style${NONCE}>${css}</style>${link}`);
  } catch {
    // A local build that is being replaced. A link does as well as it would have.
    return null;
  }
}
