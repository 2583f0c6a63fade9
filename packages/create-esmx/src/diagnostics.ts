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
  olderSite: (): Refusal =>
    new Refusal({
      code: 'NO_TARBALLS',
      cause: 'The tarballs are of an older Esmx, which lacks a package that this needs.',
      remedy: 'Run "esmx upgrade" in the site, or give --from newer ones.',
    }),
  noStore: (folder: string): Refusal =>
    new Refusal({
      code: 'BAD_STORE',
      cause: `${folder} is not a release store: it has no store.json.`,
      remedy: 'Give --store the folder, URL or bucket that the site is published to.',
    }),
  cannotAdopt: (
    problem: string,
    remedy = 'Run the command in the folder of a React or Vue app that Vite or create-react-app builds. Any other needs its routes file written by hand.',
  ): Refusal =>
    new Refusal({
      code: 'CANNOT_ADOPT',
      cause: `Nothing was written in this project. ${problem}`,
      remedy,
    }),
  unreadable: (file: string, problem: string, remedy: string): Refusal =>
    refuse.cannotAdopt(`${file} cannot be read: ${problem}.`, remedy),
  noSite: (what: string): Refusal =>
    new Refusal({
      code: 'NO_SITE',
      cause: `This folder is not inside ${what}.`,
      remedy:
        'Run the command in one, or make one with "esmx create <folder> --template super-app".',
    }),
};
