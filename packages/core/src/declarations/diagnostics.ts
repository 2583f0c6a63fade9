import type { Diagnostic } from '@esmx/import';

/** The catalogue of problems with declarations. None of them fails a build. */
export const diagnose = {
  noTypeScript: (module: string): Diagnostic => ({
    code: 'NO_TYPESCRIPT',
    module,
    cause: 'TypeScript is not installed, so its exports have no types.',
    remedy: 'Add "typescript" to its devDependencies, or set "types: false" in its options.',
  }),
  noVueTsc: (module: string, missing: string): Diagnostic => ({
    code: 'NO_VUE_TSC',
    module,
    cause: `Its .vue files have no types, as "${missing}" is not installed.`,
    remedy: `Add "${missing}" to its devDependencies. vue-tsc runs on TypeScript 5 or 6, not on 7.`,
  }),
  typesFailed: (module: string, what: string, output: string): Diagnostic => ({
    code: 'TYPES_FAILED',
    module,
    cause: `No declarations could be written for ${what}.`,
    frame: output || undefined,
    remedy: 'Mend what is reported here. An export whose type cannot be named needs an annotation.',
  }),
  typesTaken: (module: string, name: string, folder: string): Diagnostic => ({
    code: 'TYPES_TAKEN',
    module,
    file: folder,
    cause: `The types of "${name}" are not linked, as an installed package is in their place.`,
    remedy: 'Uninstall that package, or give the module another name.',
  }),
};
