import { readVariables } from '../module/conventions/variables.ts';
import { isSite } from '../project/plan.ts';
import { isSource, type Project } from '../project/project.ts';
import { folderOf, type Module, ownersIn } from './folders.ts';

type Variables = Record<string, string>;

/** `import.meta.env`, as Vitest has rewritten it wherever it is code. */
const USE = /globalThis\.__vitest_worker__\?\.metaEnv \?\? import\.meta\.env/g;

const TEST_FILE = /\.(test|spec)\.\w+$|\/__(tests|mocks)__\//;

/**
 * Runs in a source file, in place of `import.meta.env`. Vitest's own is the whole environment, and
 * the same for every module. What differs there from how it began is a test's stub.
 */
function environmentOf(live: Variables, initial: Variables, own: Variables): object {
  const stubs = Object.keys(live)
    .filter((name) => /^(VITE_|PUBLIC_|BASE_URL$)/.test(name) && live[name] !== initial[name])
    .map((name) => [name, live[name]]);
  const { MODE, DEV, PROD, SSR } = live;
  return { ...own, ...Object.fromEntries(stubs), MODE, DEV, PROD, SSR };
}

/** Gives each source module the `import.meta.env` that its build would. */
export class Environments {
  /** For Vitest's own, which test files see: the tested module's, and every `REACT_APP_*`. */
  readonly initial: Variables = {};
  readonly #own = new Map<Module, Variables>();
  readonly #ownerOf: (file: string) => Module | undefined;

  constructor(project: Project, mode: string) {
    this.#ownerOf = ownersIn(project);
    for (const module of project.filter(isSource).reverse()) {
      const { name, root, config, settings } = module;
      const all = Object.entries(readVariables(root, mode, settings.env));
      const isProcess = ([key]: string[]): boolean => key?.startsWith('REACT_APP_') === true;
      const own = {
        ...Object.fromEntries(all.filter((each) => !isProcess(each))),
        BASE_URL: isSite(config) ? '/' : `/${name}/`,
      };
      this.#own.set(module, own);
      Object.assign(this.initial, Object.fromEntries(all.filter(isProcess)));
      if (module === project[0]) Object.assign(this.initial, own);
    }
  }

  /** Changes no line or column of the code. */
  apply(code: string, id: string): string {
    const owner = this.#ownerOf(id);
    const own = owner && id.startsWith(`${folderOf(owner)}/src/`) && this.#own.get(owner);
    if (!own || TEST_FILE.test(id) || code.search(USE) < 0) return code;
    const args = `globalThis.__vitest_worker__.metaEnv, ...${JSON.stringify([this.initial, own])}`;
    const replaced = code.replace(USE, (use) => '__esmx_meta()'.padEnd(use.length));
    return `${replaced}\nfunction __esmx_meta() { return (${environmentOf})(${args}); }`;
  }
}
