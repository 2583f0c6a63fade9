import { Router } from '@esmx/router';
import { renderToString as renderReact } from 'react-dom/server';
import { renderToString as renderVue } from 'vue/server-renderer';
import * as byHand from './by-hand.js';
import { control } from './control.js';
import { routes } from './routes.js';

export { control };

const nonce = 'n0nce';

export async function handle(req, res) {
  const { url } = req;
  const left = new AbortController();
  res.on('close', () => left.abort());
  const router = new Router({ routes: url.startsWith('/hand') ? byHand.routes : routes, req, res });
  router.onError((error) => control.errors.push(error.message));
  await router.replace(url);

  let { html, stream } = await router.renderToStream({
    nonce,
    signal: left.signal,
    // A test may keep a gate closed for as long as its browser takes.
    timeout: 600_000,
    ...control.renderOptions,
  });
  let data = '';
  if (url.startsWith('/hand/vue')) html = await renderVue(byHand.createVueApp(router, true));
  if (url === '/hand/react') {
    html = renderReact(byHand.createReactTree(router));
    data = await router.renderData({ nonce });
  }
  if (url.endsWith('?client-only')) html = '';

  res.setHeader('Content-Type', 'text/html; charset=utf-8');
  res.setHeader(
    'Content-Security-Policy',
    `script-src 'nonce-${nonce}' 'strict-dynamic'; style-src 'nonce-${nonce}'`,
  );
  res.write(`<!DOCTYPE html><html lang="en"><head>${router.renderHead()}<link rel="icon" href="data:,">
<style nonce="${nonce}">.tall{height:3000px} nav>*{margin-right:1em} [role=dialog]{padding:2em}</style></head>
<body><div id="app">${html}</div>${data}<script async nonce="${nonce}" src="/assets/main.js"></script>`);
  for await (const piece of stream ?? []) res.write(piece);
  res.end('</body></html>');
}
