import type { ServerResponse } from 'node:http';
import { renderPage } from '../inspect/page/page.ts';
import { reportOn } from '../inspect/report.ts';
import type { Site } from '../site/site.ts';

/** Answers with the page of the composition that a dev server is running. */
export async function sendInspection(site: Site, res: ServerResponse): Promise<void> {
  const page = renderPage(await reportOn(site), true);
  res.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' });
  res.end(page);
}
