import { Writable } from 'node:stream';
import type { AppView } from '@esmx/router';
import type { ReactElement } from 'react';
import { renderToPipeableStream, renderToString } from 'react-dom/server';
import { explain } from './boundary.ts';

/** What React leaves where it gave up on a Suspense boundary. */
const UNFINISHED = '<!--$!-->';

/** Renders at once if it can, and waits for whatever suspended if it cannot. */
export function render(
  element: ReactElement,
  identifierPrefix: string,
  view: AppView,
): string | Promise<string> {
  try {
    const html = renderToString(element, { identifierPrefix });
    if (!html.includes(UNFINISHED)) return html;
  } catch {
    // Suspending outside a boundary throws too. A real error comes again below.
  }
  return renderWaiting(element, identifierPrefix, view.signal);
}

function renderWaiting(
  element: ReactElement,
  identifierPrefix: string,
  signal: AbortSignal,
): Promise<string> {
  let stop: () => void;
  return new Promise<string>((resolve, reject) => {
    const chunks: Buffer[] = [];
    const sink = new Writable({
      write(chunk, _encoding, next) {
        chunks.push(chunk);
        next();
      },
      // React 18 pads a chunk with zeros where a multi-byte character did not fit.
      final: () => resolve(Buffer.concat(chunks).toString().replaceAll('\0', '')),
    });
    const stream = renderToPipeableStream(element, {
      identifierPrefix,
      // Large boundaries would otherwise be moved to the end, with scripts to put them back.
      progressiveChunkSize: Number.POSITIVE_INFINITY,
      onAllReady: () => signal.aborted || stream.pipe(sink),
      onError: (error) => reject(explain(error)),
    });
    stop = () => stream.abort();
    signal.addEventListener('abort', stop);
  }).finally(() => signal.removeEventListener('abort', stop));
}
