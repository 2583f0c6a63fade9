import { Writable } from 'node:stream';
import type { AppView } from '@esmx/router';
import { createElement, type ReactElement } from 'react';
import { renderToPipeableStream } from 'react-dom/server';
import { explain } from './boundary.ts';

export interface Result {
  readonly html: string;
  /** Whether anything suspended. */
  readonly hasWaited: boolean;
}

function sinkFor(onEnd: (text: string) => void): Writable {
  const chunks: Buffer[] = [];
  return new Writable({
    write(chunk, _encoding, next) {
      chunks.push(chunk);
      next();
    },
    // React 18 pads a chunk with zeros where a multi-byte character did not fit.
    final: () => onEnd(Buffer.concat(chunks).toString().replaceAll('\0', '')),
  });
}

/** Tells when React has begun to render. */
function Probe({ onRender, element }: { onRender(): void; element: ReactElement }): ReactElement {
  onRender();
  return element;
}

/** Waits for all that suspends. An error inside a boundary leaves its fallback, as React has it. */
export function renderWaiting(
  element: ReactElement,
  identifierPrefix: string,
  view: AppView,
): Promise<Result> {
  const { signal } = view;
  const errors: unknown[] = [];
  let isFirstPassOver = false;
  const onRender = (): void =>
    queueMicrotask(() => {
      isFirstPassOver = true;
    });

  let stop: () => void;
  return new Promise<Result>((resolve, reject) => {
    let hasFailed = false;
    const stream = renderToPipeableStream(createElement(Probe, { onRender, element }), {
      identifierPrefix,
      // Large boundaries would otherwise be moved to the end, with scripts to put them back.
      progressiveChunkSize: Number.POSITIVE_INFINITY,
      onError: (error) => void errors.push(explain(error)),
      onShellError(error) {
        hasFailed = true;
        reject(explain(error));
      },
      onAllReady() {
        if (hasFailed || signal.aborted) return reject(errors[0]);
        // Routers before 0.1.1 cannot be told of an error without showing it.
        for (const error of errors) (view.report ?? console.error)(error);
        const hasWaited = isFirstPassOver;
        stream.pipe(sinkFor((html) => resolve({ html, hasWaited }))).on('error', reject);
      },
    });
    stop = () => stream.abort();
    signal.addEventListener('abort', stop);
  }).finally(() => signal.removeEventListener('abort', stop));
}
