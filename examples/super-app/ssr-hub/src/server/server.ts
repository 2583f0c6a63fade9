import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Esmx } from '@esmx/core';
import { getRequestListener } from '@hono/node-server';
import { api } from './api';

/** The JSON API under /api, and Esmx for everything else. */
export function server(esmx: Esmx): void {
  const answer = getRequestListener(api.fetch, { overrideGlobalObjects: false });
  const http = createServer((req, res) => {
    if (req.url?.startsWith('/api/')) {
      // Answers show who is signed in. Esmx says the same of pages by itself.
      res.setHeader('cache-control', 'private, no-cache');
      // In dev, the middleware also refuses requests for a foreign host.
      return esmx.middleware(req, res, () => answer(req, res));
    }
    const nonce = randomUUID();
    const policy = `script-src 'nonce-${nonce}'; object-src 'none'; base-uri 'none'`;
    res.setHeader('content-security-policy', policy);
    esmx.handler(req, res, { nonce });
  });
  const { PORT, HOST } = process.env;
  http.listen(Number(PORT || 3000), HOST || (esmx.isProd ? undefined : '127.0.0.1'), () => {
    const { port } = http.address() as AddressInfo;
    console.log(`The shop is open at http://${HOST || 'localhost'}:${port}`);
  });
}
