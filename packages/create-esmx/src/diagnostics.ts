/** A mistake that is explained in full, and printed without a stack. */
export class Refusal extends Error {
  constructor({ code, cause, remedy }: { code: string; cause: string; remedy: string }) {
    super(`[${code}] ${cause}\n  Fix:   ${remedy}`);
  }
}

export const refuse = {
  usage: (cause: string): Refusal =>
    new Refusal({ code: 'BAD_USAGE', cause, remedy: "See the command's --help." }),
  existing: (files: string[]): Refusal =>
    new Refusal({
      code: 'FILES_EXIST',
      cause: `Nothing was written, because these exist already: ${files.join(', ')}.`,
      remedy: 'Choose another name, or move them away.',
    }),
  noTarballs: (folder: string | undefined): Refusal =>
    new Refusal({
      code: 'NO_TARBALLS',
      cause: `Esmx's tarballs are not all in ${folder ?? 'this installation'}.`,
      remedy: 'Give --from the tarballs folder that "npm run pack" writes in Esmx\'s repository.',
    }),
  noSite: (what: string): Refusal =>
    new Refusal({
      code: 'NO_SITE',
      cause: `This folder is not inside ${what}.`,
      remedy:
        'Run the command in one, or make one with "esmx create <folder> --template super-app".',
    }),
};
