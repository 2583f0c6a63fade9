import { packageNameOf } from '@esmx/import';
import { init } from 'es-module-lexer';
import { type AliasOf, aliasesOf } from '../../module/aliases.ts';
import { findPackage, readPackageJson } from '../../module/packages.ts';
import { mayHaveParts } from '../packages/known.ts';
import type { BuildSide } from '../side.ts';
import { withParts } from './imports.ts';
import { Origins, type Resolve } from './origins.ts';

/** The package of each static import, and maybe more. */
const IMPORTED = /\bfrom\s*["']((?:@[\w.-]+\/)?\w[\w.-]*)/g;

/**
 * Has a module import shared packages by the part. It goes by the module's own installed copy, as
 * the provider may not be built yet. A wrong guess costs bytes only: the linker then gives the whole.
 */
export class PartTaker {
  readonly #side: BuildSide;
  readonly #aliasOf: AliasOf;
  readonly #packages = new Map<string, boolean>();
  readonly #indexes = new Map<string, Promise<boolean>>();

  constructor(side: BuildSide) {
    this.#side = side;
    this.#aliasOf = aliasesOf(side.module.root, side.plan.aliases);
  }

  /** Whether the module depends on a package that it may take parts of. */
  get isLikely(): boolean {
    return Object.keys(this.#side.plan.manifest.ranges).some((name) => this.#mayHaveParts(name));
  }

  /** A quick look at a file in any language, which spares most the work of `rewrite`. */
  mayChange(source: string): boolean {
    return [...source.matchAll(IMPORTED)].some(([, name = '']) => this.#mayHaveParts(name));
  }

  /** `code` is the file as plain JavaScript. No line moves. */
  rewrite(code: string, issuer: string, resolve: Resolve): Promise<string> {
    return withParts(code, async (written) => {
      const request = this.#aliasOf(written, issuer) ?? written;
      if (!this.#mayHaveParts(packageNameOf(request))) return undefined;
      const source = await this.#side.sourceOf({
        ...{ request, issuer, isRequire: false },
        resolve: (wanted) => resolve(wanted, issuer),
      });
      const isLinked = source && 'specifier' in source && source.specifier === request;
      const index = isLinked && (await resolve(request, issuer));
      return index && (await this.#hasParts(index, resolve)) ? request : undefined;
    });
  }

  #mayHaveParts(name: string): boolean {
    let answer = this.#packages.get(name);
    if (answer === undefined) {
      const { module, plan } = this.#side;
      const folder = findPackage(module.root, name)?.folder;
      answer = !!folder && mayHaveParts(readPackageJson(folder)) && plan.isShared(name, 'client');
      this.#packages.set(name, answer);
    }
    return answer;
  }

  #hasParts(index: string, resolve: Resolve): Promise<boolean> {
    const look = async (): Promise<boolean> => {
      await init();
      return (await new Origins(this.#side, resolve).partsOf(index)).size > 0;
    };
    const answer = this.#indexes.get(index) ?? look();
    this.#indexes.set(index, answer);
    return answer;
  }
}
