import type { ServerResponse } from 'node:http';
import type { Esmx } from '../esmx.ts';
import { settledSite } from '../state.ts';
import { renderPage } from './page/page.ts';
import { reportOn } from './report.ts';

/** Answers with the page of the composition that a dev server is running. */
export async function sendInspection(esmx: Esmx, res: ServerResponse): Promise<void> {
  const page = renderPage(await reportOn(await settledSite(esmx)), true);
  res.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' });
  res.end(page);
}
