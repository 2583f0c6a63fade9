import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Esmx } from '@esmx/core';
import { api } from './api';

/** The JSON API under /api, and Esmx for everything else. */
export function server(esmx: Esmx): void {
  const http = createServer((req, res) => {
    if (req.url?.startsWith('/api/')) esmx.middleware(req, res, () => api(req, res));
    else esmx.handler(req, res);
  });
  const { PORT = 3000, HOST = '127.0.0.1' } = process.env;
  http.listen(Number(PORT), HOST, () => {
    console.log(`Night trains run at http://${HOST}:${(http.address() as AddressInfo).port}`);
  });
}
