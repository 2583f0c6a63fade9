import { type Diagnostic, type Env, suggest } from '@esmx/import';

/** What the linker would say of an import, for a test that runs before anything is built. */
export const diagnose = {
  missingModule: (name: string, linked: string[]): Diagnostic => ({
    code: 'MISSING_MODULE',
    cause: `"${name}" is neither a linked module nor an installed package. ${suggest(name, linked)}`,
    remedy: `Add "${name}" to modules.links in src/entry.node.ts, or install it.`,
  }),
  missingExport: (supplier: string, name: string, offered: string[]): Diagnostic => ({
    code: 'MISSING_EXPORT',
    cause: `${supplier} has no export "${name}". ${suggest(name, offered)}`,
    remedy: `Correct the import, or add "${name}" to modules.exports of ${supplier}.`,
  }),
  wrongSide: (supplier: string, name: string, env: Env): Diagnostic => ({
    code: 'WRONG_SIDE',
    cause: `${supplier} does not export "${name}" for the ${env}, only for the other side.`,
    remedy: `Run this test in the "${env === 'client' ? 'node' : 'jsdom'}" environment.`,
  }),
};
