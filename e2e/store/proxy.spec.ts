import { execFileSync } from 'node:child_process';
import { expect } from '@playwright/test';
import { shows, wordsOf } from '../deploy/site.ts';
import { request } from '../support/request.ts';
import { startRelay, test } from './servers.ts';

const CERTIFICATE =
  'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=store -addext subjectAltName=IP:127.0.0.1 -keyout tls.key -out tls.crt';

test('stores are reached through HTTPS_PROXY, unless NO_PROXY lists them', async ({
  site,
  bucket,
  server,
}) => {
  const { name, location, origin } = await bucket('fauxqs');
  execFileSync('openssl', CERTIFICATE.split(' '), { cwd: site.root, stdio: 'pipe' });
  const tls = { key: site.read('tls.key'), cert: site.read('tls.crt') };
  const secure = await startRelay(origin, { tls });
  const served = `${secure.url}/${name}/sites/shop`;
  const { host, port } = new URL(secure.url);
  const proxy = await server('proxy');
  const address = new URL(proxy.url).host;
  const env = {
    AWS_ENDPOINT_URL: secure.url,
    NODE_EXTRA_CA_CERTS: site.path('tls.crt'),
    HTTPS_PROXY: `http://me:p%40ss@${address}`,
  };
  /** What a command printed, and whether it asked the proxy. */
  const run = async (args, more = {}) => {
    proxy.output = '';
    const { output } = await site.run('shop', args, { ...env, ...more });
    // The proxy prints in order, so this comes after any tunnel.
    await request(proxy.url, '/end');
    await proxy.waitFor('GET /end');
    return [output, proxy.output.includes(`CONNECT ${host}`)];
  };

  site.remote('shop', 'one');
  expect(await run(['publish', location])).toEqual([expect.stringContaining('Published'), true]);
  const listed = expect.stringContaining('(current)');
  for (const [store, more, isProxied] of [
    [served, { HTTPS_PROXY: '', https_proxy: `me:p%40ss@${address}` }, true],
    [served, { NO_PROXY: '.example.com,127.0.0.1:1' }, true],
    [served, { NO_PROXY: `.example.com, 127.0.0.1:${port}` }, false],
    [location, { no_proxy: '127.0.0.1' }, false],
    [`${origin}/${name}/sites/shop`, { HTTP_PROXY: env.HTTPS_PROXY }, false],
  ]) {
    expect(await run(['releases', store], more), JSON.stringify(more)).toEqual([listed, isProxied]);
  }
  for (const [HTTPS_PROXY, words] of [
    [`http://me:secret@${address}`, /STORE_UNREACHABLE.*407/],
    ['http://me:secret@', /STORE_UNREACHABLE.*HTTPS_PROXY is not a URL/],
  ]) {
    const [output] = await run(['releases', served], { HTTPS_PROXY });
    expect(output).toMatch(words);
    expect(output).not.toContain('secret');
  }

  proxy.output = '';
  const hub = await site.serve('hub', ['start', '--store', served, '--poll', '50'], env);
  expect(await wordsOf(hub)).toBe('one,local');
  await proxy.waitFor(`CONNECT ${host}`);
  site.store = location;
  await site.deploy('shop', 'two');
  await shows(hub, 'two,local');
  secure.close();
});
