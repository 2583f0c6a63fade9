import { type Diagnostic, EsmxError, suggest } from '@esmx/import';

/** The catalogue of problems with release stores. */
export const diagnose = {
  badStore: (store: string, problem: string): Diagnostic => ({
    code: 'BAD_STORE',
    cause: `${store} cannot be used as a release store: ${problem}.`,
    remedy: 'Name a folder or s3://bucket/prefix, or to read a store, a URL that serves it.',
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
  noS3Client: (store: string, client: string): Diagnostic => ({
    code: 'NO_S3_CLIENT',
    cause: `The store ${store} needs the package ${client}, which is not installed.`,
    remedy: `Run "npm install ${client}". A hub needs it among its production dependencies.`,
  }),
  bucketFailed: (store: string, verb: string, file: string, problem: string): Diagnostic => ({
    code: verb === 'write' || verb === 'delete' ? 'CANNOT_WRITE' : 'STORE_UNREACHABLE',
    cause: `Cannot ${verb} ${file} in the store ${store}: ${problem}.`,
    remedy:
      'Check the name of the bucket, the AWS credentials, AWS_REGION and AWS_ENDPOINT_URL. Reading takes s3:GetObject and s3:ListBucket; publishing also s3:PutObject and s3:DeleteObject.',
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
    remedy:
      'Mend what follows. Publish a supplier before its consumers and remove exports last, or move them together with --stage.',
  }),
  locked: (store: string): Diagnostic => ({
    code: 'STORE_LOCKED',
    cause: `Another publisher has the store ${store}, so what is current was not changed.`,
    remedy: 'Run the command again. The lock of a publisher that died lapses by itself.',
  }),
  lockLost: (store: string): Diagnostic => ({
    code: 'STORE_LOCKED',
    cause: `This publisher stalled and lost its lock on ${store}, so it may have undone part of another's publish of this module.`,
    remedy: 'See "esmx releases", and publish again the build that should be current.',
  }),
  unfinished: (module: string, release: string): Diagnostic => ({
    code: 'PUBLISH_UNFINISHED',
    module,
    cause: `Release ${release} was made current, but the steps after that failed, so public files with no hash in their name may be another release's.`,
    remedy: 'Mend what follows, and publish that build again.',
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
  keyNeeded: (module: string, release: string): Diagnostic => ({
    code: 'BAD_SIGNATURE',
    module,
    cause: `The move to release ${release} would be unsigned, and what is current is signed, so hubs with a key would not follow.`,
    remedy: 'Give the key with --key or ESMX_SIGNING_KEY. If no hub has a key, use --force.',
  }),
  signedAhead: (module: string): Diagnostic => ({
    code: 'BAD_SIGNATURE',
    module,
    cause:
      'Its pointer was signed in the future by another key: a clock is wrong, or it is forged.',
    remedy: "Set this machine's clock. If that is right, --force drops the other signature.",
  }),
  unsignedMove: (module: string, release: string, signed: string): Diagnostic => ({
    code: 'BAD_SIGNATURE',
    module,
    cause: `Refused ${module} ${release}. The move to it is not signed by a key that this hub trusts, so ${signed} stays current.`,
    remedy:
      'Publish it, or roll back to it, with --key. Version 0.1.0 of the command signs no moves.',
  }),
  downgrade: (module: string, release: string, signed: string): Diagnostic => ({
    code: 'DOWNGRADE_REFUSED',
    module,
    cause: `Refused ${module} ${release}. The store's pointer is older than one that this hub has seen, so ${signed} stays current.`,
    remedy:
      'Find what put the old pointer back, such as a sync or a cache. Then publish the release that you want, or roll back to it, with --key.',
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
