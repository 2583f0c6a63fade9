import { Router } from '@esmx/router';
import { routes } from './routes';

export default async (rc) => {
  const { url, req, res } = rc.params;
  // The test is the back end, so it decides when each answer comes.
  const ask = async (what) => (await fetch(`${process.env.BACK_END}/${what}`)).text();
  const router = new Router({ routes, req, res, context: { ask } });
  await router.replace(url);
  const { html, stream } = await router.renderToStream({ signal: rc.signal, timeout: 100_000 });
  rc.stream = stream;
  rc.html = `<!doctype html><html><head><meta charset="utf-8">
${router.renderHead()}${rc.preload()}${rc.css()}</head><body><div id="app">${html}</div>
${rc.importmap()}${rc.moduleEntry()}${rc.modulePreload()}</body></html>`;
};
