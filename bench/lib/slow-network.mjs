// What first views are timed through: HTTP/2 with brotli, each answer late by the latency.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createSecureServer } from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, constants } from 'node:zlib';

const LATENCY = 100;

function certificate(project) {
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem';
  execFileSync('openssl', request.split(' '), { cwd: project.root, stdio: 'ignore' });
  return { key: project.read('key.pem'), cert: project.read('cert.pem') };
}

/** An origin gives a `Response` for a path. */
export const folderOrigin = (folder) => (path) => {
  const file = folder + (path === '/' ? '/index.html' : path);
  const headers = { 'content-type': file.endsWith('.html') ? 'text/html' : 'text/javascript' };
  return new Response(fs.readFileSync(file), { headers });
};

/** As a CDN does, it keeps files, compressed well, and asks the origin for `page` each time. */
export async function overSlowNetwork(project, origin, page = '/') {
  const pass = async (path, quality) => {
    const response = await origin(path);
    const params = { [constants.BROTLI_PARAM_QUALITY]: quality };
    const body = brotliCompressSync(await response.arrayBuffer(), { params });
    return { status: response.status, type: response.headers.get('content-type') ?? '', body };
  };
  const kept = new Map();
  const answer = (path) => {
    if (path === page) return pass(path, 4);
    if (!kept.has(path)) kept.set(path, pass(path, 11));
    return kept.get(path);
  };
  const server = createSecureServer(certificate(project), async ({ url }, res) => {
    await sleep(LATENCY);
    const { status, type, body } = await answer(url).catch(() => ({ status: 502, type: '' }));
    res.writeHead(status, { 'content-type': type, 'content-encoding': 'br' }).end(body);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `https://127.0.0.1:${server.address().port}${page}`;
}

/** The scripts that the page had asked for by `time`: their kilobytes, and in how many rounds. */
export async function scriptsOf(page, time) {
  const resources = await page.evaluate(() =>
    performance.getEntriesByType('resource').map((entry) => entry.toJSON()),
  );
  const scripts = resources.filter(
    ({ name, startTime }) => /\.m?js$/.test(name) && startTime < time,
  );
  // A request is in a later round than any whose answer had begun before it started.
  const roundOf = ({ startTime }) =>
    1 +
    Math.max(0, ...scripts.filter(({ responseStart }) => responseStart < startTime).map(roundOf));
  const size = scripts.reduce((sum, script) => sum + script.encodedBodySize, 0) / 1000;
  return { size, rounds: Math.max(...scripts.map(roundOf)) };
}
