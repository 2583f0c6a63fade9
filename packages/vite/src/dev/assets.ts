import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { type BuildSide, Insertions, parseScript, publicMatcher } from '@esmx/core/builder';
import { simple } from 'acorn-walk';
import { writeFile } from '../build/files.ts';
import { assetNameOf, BASE, fileOfUrl, stemOf } from './urls.ts';

export interface WorkerFile {
  file: string;
  isModule: boolean;
}

const URLS = new RegExp(`${BASE}([^"'\`\\s]*)`, 'g');

/** Stands for the URL of the module's folder, until that is written as code. */
const FOLDER = '\uFDD0';

function decode(text: string): string {
  try {
    return decodeURI(text);
  } catch {
    return text;
  }
}

/** The files that compiled code names by URL. They are copied to where Esmx serves from. */
export class Assets {
  /** By the name that its bundle is to have. */
  readonly workers = new Map<string, WorkerFile>();
  readonly #folder: string;
  readonly #root: string;
  readonly #isPublic: (url: string) => unknown;
  /** The files that have been copied. */
  readonly #copies = new Set<string>();

  /** `root` is Vite's. */
  constructor({ plan }: BuildSide, root: string) {
    this.#folder = path.join(plan.outDir, 'client');
    this.#root = root;
    this.#isPublic = publicMatcher(plan.conventions.publicFiles);
  }

  /** A stylesheet lies in the module's own folder, wherever that is served. */
  inStyles(css: string): string {
    return this.#mark(css).replaceAll(FOLDER, './');
  }

  inScript(code: string, { folderUrl }: BuildSide): string {
    const program = code.includes(BASE) && parseScript(code);
    if (!program) return code;
    const insertions = new Insertions();
    simple(program, {
      Literal: (node) => {
        if (typeof node.value !== 'string' || !node.value.includes(BASE)) return;
        const parts = this.#mark(node.value).split(FOLDER);
        insertions.replace(
          node,
          `(${parts.map((part) => JSON.stringify(part)).join(` + ${folderUrl} + `)})`,
        );
      },
      TemplateLiteral: ({ quasis }) => {
        for (const { start, end } of quasis) {
          for (const { 0: url, index } of code.slice(start, end).matchAll(URLS)) {
            const place = { start: start + index, end: start + index + url.length };
            insertions.replace(place, this.#mark(url).replaceAll(FOLDER, `\${${folderUrl}}`));
          }
        }
      },
    });
    return insertions.applyTo(code);
  }

  /** Copies a file again, if it is one of these. */
  refresh(file: string): void {
    if (this.#copies.has(file) && statSync(file, { throwIfNoEntry: false })?.isFile())
      writeFile(this.#folder, assetNameOf(file), readFileSync(file));
  }

  #mark(text: string): string {
    return text.replace(URLS, (_, rest: string) => FOLDER + this.#place(rest));
  }

  /** `rest` is what follows the base. In CSS or a `srcset` it may run on past the URL's end. */
  #place(rest: string): string {
    const written = rest.replace(/[?#].*/s, '');
    if (/[?&]worker_file\b/.test(rest)) {
      const name = `worker-${stemOf(`/${rest}`.replace(/[?&]t=\d+/, ''))}.js`;
      this.workers.set(name, {
        file: fileOfUrl(`/${decode(written)}`, this.#root),
        isModule: rest.includes('type=module'),
      });
      return name;
    }
    const ends = [written.length, ...[...written.matchAll(/[),]/g)].map(({ index }) => index)];
    for (const url of ends.map((end) => `/${written.slice(0, end)}`)) {
      if (this.#isPublic(url)) return rest;
      const file = fileOfUrl(decode(url), this.#root);
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) continue;
      if (!this.#copies.has(file)) {
        this.#copies.add(file);
        this.refresh(file);
      }
      return assetNameOf(file) + rest.slice(url.length - 1);
    }
    return rest;
  }
}
