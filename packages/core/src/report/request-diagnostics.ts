import type { Diagnostic } from '@esmx/import';

/** The catalogue of requests that a server gives up. */
export const diagnoseRequest = {
  timedOut: (timeout: number): Diagnostic => ({
    code: 'REQUEST_TIMEOUT',
    cause: `The server entry had not finished the page after ${timeout} ms.`,
    remedy: 'Give what it waits for a time limit of its own, or raise the requestTimeout option.',
  }),
  overloaded: (open: number, section: string, own: number): Diagnostic => ({
    code: 'OVERLOADED',
    cause: `${open} pages are in progress, ${own} of them under ${JSON.stringify(section)}, so more are refused with 503.`,
    remedy: 'Find what they wait for, add servers, or raise the maxRenders option.',
  }),
};
