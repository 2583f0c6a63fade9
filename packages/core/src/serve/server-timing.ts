import { type IncomingMessage, ServerResponse } from 'node:http';
import type { Esmx } from '../esmx.ts';
import { percentEncode } from '../render/base.ts';
import type { RenderContext } from '../render/render-context.ts';
import { loaderTimings, renderTimings } from '../report/channels.ts';

interface LoaderTiming {
  path: string;
  duration: number;
  req?: IncomingMessage;
}

/** Proxies refuse a response whose headers outgrow a few kilobytes. */
const MOST_LOADERS = 16;

/** Puts `Server-Timing` on the pages of `esmx`, until the returned function is called. */
export function sendServerTiming(esmx: Esmx): () => void {
  const loaders = new WeakMap<object, string[]>();
  const onLoader = (message: unknown): void => {
    const { path, duration, req } = message as LoaderTiming;
    if (!req) return;
    const name = path.replace(/[^\w/:*.()?+-]/gu, percentEncode).slice(0, 100);
    const metric = `loader;desc="${name}";dur=${duration.toFixed(1)}`;
    loaders.set(req, [...(loaders.get(req) ?? []), metric].slice(0, MOST_LOADERS));
  };
  const onRender = (message: unknown): void => {
    const { duration, rc } = message as { duration: number; rc: RenderContext };
    if (rc.esmx !== esmx) return;
    const { req, res } = rc.params;
    const value = [`render;dur=${duration.toFixed(1)}`, ...(loaders.get(req) ?? [])].join(', ');
    // `rc.headers` replaces what is on the response, so an entry's own metrics are added to there.
    if (!(res instanceof ServerResponse) || rc.headers.has('server-timing')) {
      rc.headers.append('server-timing', value);
    } else if (!res.headersSent) res.appendHeader('server-timing', value);
  };
  loaderTimings.subscribe(onLoader);
  renderTimings.subscribe(onRender);
  return () => {
    loaderTimings.unsubscribe(onLoader);
    renderTimings.unsubscribe(onRender);
  };
}
