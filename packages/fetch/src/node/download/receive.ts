import { open } from 'node:fs/promises';
import { addAbortSignal, type Readable } from 'node:stream';
import { type Call, isSuccess, type Reply } from '../../contract.ts';
import { callError } from '../../error.ts';
import { exchange, networkError } from '../../transport.ts';
import { followRedirects, hopConfig } from '../redirects.ts';
import type { Progress } from './progress.ts';

type StartProgress = (total: number | undefined) => Promise<Progress> | undefined;

/** Tells a broken connection from a failing disk, whose errors arise in the loop that reads this. */
async function* chunksOf(call: Call, body: Readable, signal: AbortSignal): AsyncGenerator<Buffer> {
  try {
    yield* addAbortSignal(signal, body);
  } catch (error) {
    throw signal.aborted ? signal.reason : networkError(call, error);
  }
}

/** One try at writing a reply to `path`. With any status but success, nothing is written. */
export async function receive(
  call: Call,
  path: string,
  outer: AbortSignal,
  startProgress: StartProgress,
): Promise<Reply<unknown>> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  const abort = (): void => controller.abort(outer.reason);
  outer.addEventListener('abort', abort);
  const silence = setTimeout(() => {
    const what = `received nothing for ${call.timeout} ms. Raise \`timeout\` if that is expected.`;
    controller.abort(callError(call, 'TIMEOUT', what));
  }, call.timeout);
  let body: Readable | undefined;
  let progress: Progress | undefined;
  let complete = false;

  try {
    const reply = await followRedirects(call, async (hop) => {
      body?.destroy();
      // The bytes as they are published, since those are what a hash is of.
      const headers = { 'accept-encoding': 'identity', ...hop.headers };
      const config = { ...hopConfig(hop), responseType: 'stream', decompress: false } as const;
      const answer = await exchange<Readable>({ ...hop, headers }, signal, config);
      // An error before reading begins is raised again by the reading.
      body = answer.body.on('error', () => {});
      silence.refresh();
      return answer;
    });
    if (!isSuccess(reply)) return reply;

    const file = await open(path, 'w');
    try {
      progress = await startProgress(Number(reply.headers.get('content-length')) || undefined);
      let received = 0;
      for await (const chunk of chunksOf(call, reply.body, signal)) {
        await file.appendFile(chunk);
        silence.refresh();
        received += chunk.length;
        progress?.update(received);
      }
      await file.sync();
    } finally {
      await file.close();
    }
    complete = true;
    return reply;
  } finally {
    clearTimeout(silence);
    outer.removeEventListener('abort', abort);
    body?.destroy();
    progress?.end(complete);
  }
}
