import type { ServerResponse } from 'node:http';
import type { Diagnostic } from '@esmx/import';
import { escapeHtml } from '../site/tags.ts';
import { type DevState, type PageState, pageClient } from './page-client.ts';

export const CLIENT_URL = '/__esmx/client.js';
export const EVENTS_URL = '/__esmx/events';

/** The pages that are open on the dev server, and what they are told. */
export class DevPages {
  /** Scripts that builders want run before any module. */
  readonly preambles = new Set<string>();
  readonly #streams = new Set<ServerResponse>();
  #state: DevState = { epoch: '', revision: 0, hashes: {}, problems: [] };

  get state(): Readonly<DevState> {
    return this.#state;
  }

  publish(change: Partial<DevState>): void {
    this.#state = { ...this.#state, ...change };
    for (const stream of this.#streams) this.#send(stream);
  }

  sendEvents(res: ServerResponse): void {
    res.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
    res.write('retry: 300\n\n');
    this.#streams.add(res);
    res.once('close', () => this.#streams.delete(res));
    if (this.#state.epoch) this.#send(res);
  }

  sendClient(res: ServerResponse): void {
    res.writeHead(200, {
      'content-type': 'text/javascript; charset=utf-8',
      'cache-control': 'no-store',
    });
    res.end([...this.preambles, `(${pageClient})(${JSON.stringify(EVENTS_URL)});`].join('\n'));
  }

  /** `problems` are those of the page's own render. */
  clientTag(nonce: string, problems: Diagnostic[]): string {
    const page: PageState = { epoch: this.#state.epoch, revision: this.#state.revision, problems };
    return `<script src="${CLIENT_URL}" data-page="${escapeHtml(JSON.stringify(page))}"${nonce}></script>`;
  }

  /** A page that shows the overlay, and holds the same words for whoever runs no script. */
  errorPage(problems: Diagnostic[], text: string): string {
    return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Esmx: error</title>
<link rel="icon" href="data:,"><noscript><pre>${escapeHtml(text)}</pre></noscript>
${this.clientTag('', problems)}</html>`;
  }

  close(): void {
    for (const stream of this.#streams) stream.end();
    this.#streams.clear();
  }

  #send(stream: ServerResponse): void {
    stream.write(`data: ${JSON.stringify(this.#state)}\n\n`);
  }
}
