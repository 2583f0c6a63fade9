import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { causesOf, type Origin } from '../report/origin.ts';
import type { Artifact } from './artifact.ts';

/** A provider's code is on most stacks, and runs at another's bidding. */
export function isProvider({ server }: Pick<Artifact, 'server'>): boolean {
  return !server.entry && Object.values(server.exports).every((item) => item.package);
}

interface Place {
  /** How the names of a module's files begin in a stack. */
  prefix: string;
  /** None for a provider, and for a folder that several modules share. */
  module: string | undefined;
}

/** Source maps lead to the folder above the artifact, as they do from a `dist` to its `src`. */
function placesOf(artifacts: readonly Artifact[]): Place[] {
  const places = new Map<string, string | undefined>();
  for (const artifact of artifacts) {
    const module = isProvider(artifact) ? undefined : artifact.server.name;
    for (const folder of [artifact.folder, path.dirname(artifact.folder)]) {
      for (const prefix of [path.join(folder, path.sep), `${pathToFileURL(folder)}/`]) {
        places.set(prefix, places.has(prefix) ? undefined : module);
      }
    }
  }
  // A module may be installed or cached inside the hub's folder.
  return [...places]
    .map(([prefix, module]) => ({ prefix, module }))
    .sort((a, b) => b.prefix.length - a.prefix.length);
}

/** The files that a stack names, the innermost first. */
function filesIn({ stack }: Error): string[] {
  const frames = String(stack).matchAll(/^\s+at (?:async )?(?:.*? \((.+)\)|(.+))$/gm);
  return [...frames].map(([, named, bare]) => named ?? bare ?? '');
}

/** Says whose code a file or an error is. It holds little, as timers keep it for as long as they run. */
export class Origins {
  readonly #places: Place[];
  readonly #releases: Map<string, string>;
  readonly #stage: string | undefined;

  constructor(artifacts: readonly Artifact[], releases: Record<string, string>, stage?: string) {
    this.#places = placesOf(artifacts);
    this.#releases = new Map(Object.entries(releases));
    this.#stage = stage;
  }

  of(module: string | undefined): Origin {
    return { module, release: module && this.#releases.get(module), stage: this.#stage };
  }

  /** The module that has this path or URL among its own files. A library speaks for its caller. */
  moduleOf(file: string): string | undefined {
    const { prefix = '', module } = this.#places.find((each) => file.startsWith(each.prefix)) ?? {};
    return /(^|[/\\])node_modules[/\\]/.test(file.slice(prefix.length)) ? undefined : module;
  }

  /**
   * The innermost module on the stack of an error's first cause that has any. `caller` is at the
   * bottom of every stack, as a hub that awaits its page is, so it counts only at the top.
   */
  thrower(error: unknown, caller?: string): string | undefined {
    const files = causesOf(error).reverse().flatMap(filesIn);
    const modules = files.map((file) => this.moduleOf(file));
    return modules.find((module, at) => module && (module !== caller || at === 0));
  }
}
