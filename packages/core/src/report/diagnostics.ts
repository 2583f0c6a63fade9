import { type Diagnostic, EsmxError, suggest } from '@esmx/import';

/** The catalogue of problems with options, links, builds and serving. */
export const diagnose = {
  badOption: (file: string, option: string, value: string, accepted: string): Diagnostic => ({
    code: 'BAD_OPTION',
    file,
    cause: `The option ${option} cannot be ${value}.`,
    remedy: `Give it ${accepted}.`,
  }),
  unknownOption: (file: string, prefix: string, key: string, known: string[]): Diagnostic => ({
    code: 'UNKNOWN_OPTION',
    file,
    cause: `There is no option "${prefix}${key}". ${suggest(key, known)}`,
    remedy: 'Correct its name, or remove it.',
  }),
  noOptions: (file: string): Diagnostic => ({
    code: 'NO_OPTIONS',
    file,
    cause: 'This file is missing, so this folder is not an Esmx module.',
    remedy: 'Run the command in a module\'s folder, or create the file with "export default {}".',
  }),
  optionsFailed: (file: string, problem: string): Diagnostic => ({
    code: 'OPTIONS_FAILED',
    file,
    cause: `The options could not be loaded: ${problem}`,
    remedy: 'Mend that file, or what it imports. Its default export must be the options object.',
  }),
  badJson: (file: string, problem: string): Diagnostic => ({
    code: 'BAD_JSON',
    file,
    cause: `The file cannot be read as JSON: ${problem}.`,
    remedy: 'Create or mend it, and save it as UTF-8.',
  }),
  badName: (file: string): Diagnostic => ({
    code: 'BAD_NAME',
    file,
    cause: 'A module is known by the "name" of its package.json, which is missing or not valid.',
    remedy: 'Give it an npm package name, such as "shop" or "@team/shop".',
  }),
  missingSource: (file: string, name: string, source: string): Diagnostic => ({
    code: 'MISSING_SOURCE',
    file,
    cause: `The export "${name}" stands for ${source}, which does not exist.`,
    remedy: "Correct the path in modules.exports; it is relative to the module's folder.",
  }),
  notInstalled: (file: string, name: string, purpose: string): Diagnostic => ({
    code: 'NOT_INSTALLED',
    file,
    cause: `The package "${name}" is needed ${purpose}, but is not installed.`,
    remedy: `Add "${name}" to the module's package.json, and install.`,
  }),
  notBuilt: (file: string): Diagnostic => ({
    code: 'NOT_BUILT',
    file,
    cause: 'This module has no build.',
    remedy: 'Run "esmx build" first.',
  }),
  badLink: (file: string, name: string, manifest: string): Diagnostic => ({
    code: 'BAD_LINK',
    file,
    cause: `The link to "${name}" leads to no built module: ${manifest} is missing.`,
    remedy: `Point the link at the dist folder of "${name}", and install or build that module.`,
  }),
  wrongModule: (file: string, name: string, found: string): Diagnostic => ({
    code: 'WRONG_MODULE',
    file,
    cause: `The link to "${name}" leads to the module "${found}".`,
    remedy: `Call the link "${found}", as its package.json does, or correct its path.`,
  }),
  notInHub: (name: string, file: string): Diagnostic => ({
    code: 'NOT_IN_HUB',
    file,
    cause: `That hub does not link "${name}", so no page of it would show this module.`,
    remedy: `Add "${name}" to the hub's modules.links, and give it a route.`,
  }),
  badApp: (file: string, member: string): Diagnostic => ({
    code: 'BAD_APP',
    file,
    cause: `What devApp returned has no "${member}" function.`,
    remedy:
      'Return the result of a builder, such as createRspackHtmlApp(esmx), or leave devApp out.',
  }),
  hookFailed: (file: string, hook: string, stack: string): Diagnostic => ({
    code: 'HOOK_FAILED',
    file,
    cause: `${hook} threw: ${stack}`,
    remedy: `Mend ${hook} in that file.`,
  }),
  processEnded: (root: string, how: string): Diagnostic => ({
    code: 'PROCESS_ENDED',
    file: root,
    cause: `The process that runs this module's options, builder and hooks ended (${how}).`,
    remedy:
      'See what it printed above. Look for a process.exit() in its options or plugins, or give it more memory. In dev, save its entry.node.ts to start it again.',
  }),
  noEntry: (module: string, name: string, offered: string[] | undefined): Diagnostic => ({
    code: 'NO_ENTRY',
    module,
    file: 'src/entry.server.ts',
    cause: offered
      ? `It exports no render function "${name}". ${suggest(name, offered)}`
      : 'It has no server entry, so it renders no pages.',
    remedy: offered
      ? 'Export a function of that name, or pass another entryName.'
      : 'Add that file, or run the hub that links this module ("esmx dev --hub <folder>").',
  }),
  badRenderOption: (option: string, accepted: string): Diagnostic => ({
    code: 'BAD_RENDER_OPTION',
    cause: `The render option "${option}" has a value that cannot be used.`,
    remedy: `Give it ${accepted}.`,
  }),
  notSerializable: (path: string, what: string): Diagnostic => ({
    code: 'NOT_SERIALIZABLE',
    cause: `${path} is ${what}, which cannot travel to the browser.`,
    remedy: 'Keep state to plain objects, arrays, primitives, Dates, Maps, Sets, RegExps and URLs.',
  }),
  renderFailed: (problem: string): Diagnostic => ({
    code: 'RENDER_FAILED',
    cause: problem,
    remedy: 'Mend the code and save; the page loads again by itself.',
  }),
  notReady: (what: string, command: string): Diagnostic => ({
    code: 'NOT_READY',
    cause: `${what} is not available yet.`,
    remedy: `Await ${command} first.`,
  }),
  cannotListen: (address: string, reason: string): Diagnostic => ({
    code: 'CANNOT_LISTEN',
    cause: `The server cannot listen on ${address}: ${reason}.`,
    remedy: 'Stop what is using it, or choose another with the PORT and HOST variables.',
  }),
  proxyFailed: (module: string, key: string, target: string, reason: string): Diagnostic => ({
    code: 'PROXY_FAILED',
    module,
    cause: `"${key}" is proxied to ${target}, which gave no answer: ${reason}.`,
    remedy: 'Start that server, or correct the proxy option.',
  }),
  badUsage: (problem: string, command = ''): Diagnostic => ({
    code: 'BAD_USAGE',
    cause: problem,
    remedy: `See "esmx ${command && `${command} `}--help".`,
  }),
};

/** Runs one of the user's functions, so that a failure says which one it was. */
export async function runHook<T>(file: string, hook: string, run: () => T): Promise<Awaited<T>> {
  try {
    return await run();
  } catch (error) {
    if (error instanceof EsmxError) throw error;
    const stack = error instanceof Error ? (error.stack ?? error.message) : String(error);
    throw new EsmxError(diagnose.hookFailed(file, hook, stack), { cause: error });
  }
}
