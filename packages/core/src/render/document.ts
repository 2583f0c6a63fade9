import { subscribe } from 'node:diagnostics_channel';
import { trackedSet } from '../site/tracking.ts';

type Finish = (html: string) => string;

/**
 * The router writes only a part of a page, yet its apps have tags for the head and HTML for the
 * hub's own elements. It publishes a `finish` that puts those in, and no hub has to know.
 */
const CHANNEL = 'esmx:document';

/** By the set that stands for a render. */
const finishers = new WeakMap<object, Finish[]>();

subscribe(CHANNEL, (message) => {
  const render = trackedSet();
  const { finish } = message as { finish: Finish };
  if (render) finishers.set(render, [...(finishers.get(render) ?? []), finish]);
});

export function finishDocument(render: object, html: string): string {
  return finishers.get(render)?.reduce((text, finish) => finish(text), html) ?? html;
}
