import type { RenderContext } from '@esmx/core';
import { Router } from '@esmx/router';
import { routes } from './routes';

export default async (rc: RenderContext): Promise<void> => {
  const { url, req, res } = rc.params;
  const router = new Router({ routes, req, res });
  await router.replace(url);
  const { html, stream } = await router.renderToStream(rc);
  rc.stream = stream;
  rc.html = `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  ${router.renderHead()}${rc.preload()}${rc.css()}
</head>
<body>
  <div id="app">${html}</div>
  ${rc.importmap()}${rc.moduleEntry()}${rc.modulePreload()}
</body>
</html>`;
};
