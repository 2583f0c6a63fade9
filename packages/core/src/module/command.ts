/** What an `Esmx` is made ready for. */
export const COMMAND = {
  dev: 'dev',
  build: 'build',
  preview: 'preview',
  start: 'start',
} as const;

export type COMMAND = (typeof COMMAND)[keyof typeof COMMAND];
