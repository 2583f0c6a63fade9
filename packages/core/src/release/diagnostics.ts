import { type Diagnostic, EsmxError, suggest } from '@esmx/import';

/** The catalogue of problems with release stores. */
export const diagnose = {
  badStore: (store: string, problem: string): Diagnostic => ({
    code: 'BAD_STORE',
    cause: `${store} cannot be used as a release store: ${problem}.`,
    remedy: 'Name the folder that "esmx publish" writes, or to read it, a URL that serves it.',
  }),
  insecureStore: (store: string): Diagnostic => ({
    code: 'INSECURE_STORE',
    cause: `${store} is not HTTPS, and a hub runs the code that it reads from a store.`,
    remedy: 'Serve the store over HTTPS, or mount it as a folder. HTTP is for loopback only.',
  }),
  unreachable: (store: string, problem: string): Diagnostic => ({
    code: 'STORE_UNREACHABLE',
    cause: `The store ${store} cannot be read: ${problem}.`,
    remedy: 'Check its location, that it is up, and that something has been published to it.',
  }),
  newerStore: (file: string, found: number, known: number): Diagnostic => ({
    code: 'NEWER_STORE',
    file,
    cause: `The file has store format ${found}, and this version of Esmx reads up to ${known}.`,
    remedy: 'Upgrade Esmx here, or publish with the version used here.',
  }),
  badRelease: (file: string, problem: string): Diagnostic => ({
    code: 'BAD_RELEASE',
    file,
    cause: `This file of the store ${problem}.`,
    remedy: 'Let the copy of the store finish, publish that build again, or run "esmx rollback".',
  }),
  badBuild: (file: string, problem: string): Diagnostic => ({
    code: 'BAD_BUILD',
    file,
    cause: `The build cannot be published: this file ${problem}.`,
    remedy: 'Run "esmx build --force", and leave dist as it is written.',
  }),
  tooLarge: (module: string, problem: string): Diagnostic => ({
    code: 'RELEASE_TOO_LARGE',
    module,
    cause: `The release ${problem}.`,
    remedy: 'Serve large media from elsewhere, or split the module.',
  }),
  fileConflict: (file: string): Diagnostic => ({
    code: 'FILE_CONFLICT',
    file,
    cause: 'A kept release has other content under this name, which browsers cache for good.',
    remedy: 'Have the builder put a hash of the content in the name of each immutable file.',
  }),
  notInStore: (module: string, store: string): Diagnostic => ({
    code: 'NOT_IN_STORE',
    cause: `The store ${store} holds no release of "${module}".`,
    remedy: `Run "esmx publish" in ${module} first, or correct the name.`,
  }),
  noRelease: (module: string, wanted: string | undefined, kept: string[]): Diagnostic => ({
    code: 'NO_SUCH_RELEASE',
    module,
    cause: wanted
      ? `"${wanted}" does not name exactly one of its releases. ${suggest(wanted, kept)}`
      : 'The store keeps no release from before the current one.',
    remedy: 'Name one that "esmx releases" lists, or publish the build that you want.',
  }),
  wouldBreak: (module: string, release: string): Diagnostic => ({
    code: 'WOULD_BREAK',
    module,
    cause: `Release ${release} does not link with the store's modules, so nothing was changed.`,
    remedy: 'Mend what follows. Publish a supplier before its consumers, and remove exports last.',
  }),
  locked: (folder: string): Diagnostic => ({
    code: 'STORE_LOCKED',
    file: folder,
    cause: 'Another publisher has the store, so nothing was changed.',
    remedy: 'Run the command again. The lock of a publisher that died lapses by itself.',
  }),
  cannotWrite: (file: string, problem: string): Diagnostic => ({
    code: 'CANNOT_WRITE',
    file,
    cause: `The file cannot be written: ${problem}.`,
    remedy: 'Check permissions and free space. A hub keeps its copies where store.cache says.',
  }),
  badKey: (source: string, kind: 'private' | 'public', problem: string): Diagnostic => ({
    code: 'BAD_KEY',
    cause: `${source} is not an Ed25519 ${kind} key in PEM form: ${problem}.`,
    remedy: '"esmx keygen <file>" writes a private key to sign with, and <file>.pub for hubs.',
  }),
  badSignature: (release: string, problem: string): Diagnostic => ({
    code: 'BAD_SIGNATURE',
    cause: `Release ${release} ${problem}.`,
    remedy: 'Publish it with --key, using a key whose public half is in store.publicKeys.',
  }),
  trialFailed: (module: string, name: string, problem: string): Diagnostic => ({
    code: 'TRIAL_FAILED',
    module,
    cause: `Loading "${name}" on the server failed: ${problem}`,
    remedy:
      'Mend that code and publish again, or run "esmx rollback". Code that cannot run on a server goes under "ssr: false", with its import() written inside that route or MicroApp.',
  }),
  reloadFailed: (problem: string): Diagnostic => ({
    code: 'RELOAD_FAILED',
    cause: `The modules could not be read: ${problem}.`,
    remedy: 'Mend the cause. The next poll or reload tries again.',
  }),
};

/** What is wrong, whatever was thrown. `module` is named where the error names none. */
export function problemsOf(error: unknown, module?: string): Diagnostic[] {
  const problems =
    error instanceof EsmxError ? error.diagnostics : [diagnose.reloadFailed(String(error))];
  return problems.map((problem) => ({ ...problem, module: problem.module ?? module }));
}
