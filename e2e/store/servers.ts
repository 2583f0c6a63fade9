import { execFileSync } from 'node:child_process';
import { createHash, createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { test as base } from '../deploy/site.ts';
import { Project, startServer } from '../support/project.ts';

const SERVERS = path.join(import.meta.dirname, 'servers');

/** Elsewhere first, since another worker may be at it too. */
function install() {
  if (fs.existsSync(path.join(SERVERS, 'node_modules'))) return;
  const read = (name) => [name, fs.readFileSync(path.join(SERVERS, name))];
  const files = Object.fromEntries(['package.json', 'package-lock.json'].map(read));
  const { root } = new Project(files, 'servers-');
  execFileSync('npm', ['ci', '--no-audit', '--no-fund', '--loglevel=error'], { cwd: root });
  try {
    fs.renameSync(path.join(root, 'node_modules'), path.join(SERVERS, 'node_modules'));
  } catch (error) {
    if (error.code !== 'ENOTEMPTY') throw error;
  }
  fs.rmSync(root, { recursive: true });
}

/** Leaves the AWS client nowhere to go but `endpoint`, whatever the machine has set up. */
export function awsVariables(endpoint) {
  const inherited = Object.keys(process.env).filter((name) => /^AWS_|_proxy$/i.test(name));
  return {
    ...Object.fromEntries(inherited.map((name) => [name, undefined])),
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: 'S3RVER',
    AWS_SECRET_ACCESS_KEY: 'S3RVER',
    AWS_CONFIG_FILE: '/dev/null',
    AWS_SHARED_CREDENTIALS_FILE: '/dev/null',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
  };
}

/** Sets this process's variables, and so its children's. Gives back what undoes that. */
function setVariables(variables) {
  const before = Object.fromEntries(
    Object.keys(variables).map((name) => [name, process.env[name]]),
  );
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
  return () => setVariables(before);
}

export const s3Error = (status, code) => ({ status, body: `<Error><Code>${code}</Code></Error>` });

/** Whether a request arrived as it was signed, which neither server checks. */
function isAsSigned({ method, url, headers, body }) {
  const [, scope, names, signature] =
    /Credential=\w+\/(.*), SignedHeaders=(.*), Signature=(.*)/.exec(headers.authorization);
  const hash = (content) => createHash('sha256').update(content).digest('hex');
  const hmac = (key, text) => createHmac('sha256', key).update(text).digest();
  const strict = (text) =>
    encodeURIComponent(text).replace(
      /[!'()*]/g,
      (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
    );
  const [pathname, query] = url.split('?');
  const pairs = [...new URLSearchParams(query)].map((pair) => pair.map(strict).join('='));
  const lines = names.split(';').map((name) => `${name}:${headers[name]}\n`);
  const whole = [method, pathname, pairs.sort().join('&'), lines.join(''), names, hash(body)];
  const text = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, hash(whole.join('\n'))];
  return (
    hmac(scope.split('/').reduce(hmac, 'AWS4S3RVER'), text.join('\n')).toString('hex') === signature
  );
}

/**
 * Passes requests on to `target`, and notes them in `log`. `intercept(request, pass)` may delay,
 * change or answer one; with no answer from it, the connection is cut.
 */
export async function startRelay(target, { tls, isSerial } = {}) {
  const forward = async ({ method, url, headers, body }) => {
    const sent = http.request(target, { method, path: url, headers }).end(body);
    const [answer] = await once(sent, 'response');
    return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
  };
  let last = Promise.resolve();
  const pass = (request) => {
    const answered = last.then(() => forward(request));
    if (isSerial) last = answered.catch(() => {});
    return answered;
  };
  const answer = async (req, res) => {
    const { method, url, headers } = req;
    const file = decodeURIComponent(url.split('?')[0]);
    const request = { method, url, file, headers, body: await buffer(req) };
    const isSound = !headers.authorization || isAsSigned(request);
    const given = isSound
      ? await relay.intercept(request, pass)
      : s3Error(403, 'SignatureDoesNotMatch');
    relay.log.push({ ...request, status: given?.status });
    if (given) res.writeHead(given.status, given.headers).end(given.body);
    else res.destroy();
  };
  const listener = (req, res) => answer(req, res).catch(() => res.destroy());
  const server = tls ? https.createServer(tls, listener) : http.createServer(listener);
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const relay = {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`,
    log: [],
    intercept: (request, pass) => pass(request),
    close: () => server.close().closeAllConnections(),
  };
  return relay;
}

export const test = base.extend({
  /** Starts a server of servers/serve.mjs, once for each worker. */
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it.
    async ({}, use) => {
      const data = new Project({}, 'buckets-');
      const started = {};
      await use((name) => {
        install();
        started[name] ??= startServer(['serve.mjs', name, data.root], SERVERS);
        return started[name];
      });
      for (const each of Object.values(started)) await (await each).stop();
      await data.remove();
    },
    { scope: 'worker' },
  ],

  /** Makes a bucket on `fauxqs` or `s3rver`, behind a relay, and points the AWS variables there. */
  bucket: async ({ server }, use) => {
    const cleanUps = [];
    await use(async (kind, prefix = 'sites/shop') => {
      const { url } = await server(kind);
      const name = `bucket-${randomUUID()}`;
      await fetch(`${url}/${name}`, { method: 'PUT' });
      // s3rver writes its files in place, so a request beside another could read half of one.
      const relay = await startRelay(url, { isSerial: kind === 's3rver' });
      cleanUps.unshift(relay.close, setVariables(awsVariables(relay.url)));
      const direct = (file) =>
        `${url}/${name}/${`${prefix}/${file}`.split('/').map(encodeURIComponent).join('/')}`;
      return { name, location: `s3://${name}/${prefix}`, relay, origin: url, direct };
    });
    for (const cleanUp of cleanUps) cleanUp();
  },
});
