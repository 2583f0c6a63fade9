// The commands and a hub, on s3:// locations.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect } from '@playwright/test';
import { shows, wordsOf } from '../deploy/site.ts';
import { ESMX, Process, REPO } from '../support/project.ts';
import { s3Error, test } from './servers.ts';

const FOR_GOOD = 'public, max-age=31536000, immutable';

for (const kind of ['fauxqs', 's3rver']) {
  test(`a hub follows publishes and a rollback in a bucket of ${kind}`, async ({
    site,
    bucket,
  }) => {
    const { location, relay } = await bucket(kind, 'a b+c%20/é#?');
    const esmx = async (...args) => {
      const { code, output } = await site.run('shop', args);
      expect(code, output).toBe(0);
      return output;
    };
    await site.run('', ['keygen', 'key']);
    site.remote('shop', 'one');
    const said = await esmx('publish', location, '--key', '../key');
    expect(said.includes('does not honour conditional writes')).toBe(kind === 's3rver');
    const hub = await site.follow('--store', `${location}/`, '--public-key', '../key.pub');
    expect(await wordsOf(hub)).toBe('one,local');

    site.remote('shop', 'two');
    await esmx('publish', location, '--key', '../key');
    await shows(hub, 'two,local');
    await esmx('rollback', location, '--key', '../key');
    await shows(hub, 'one,local');
    const { shop } = JSON.parse(await esmx('releases', location, '--json'));
    expect(shop.releases.map(({ id }) => id === shop.current)).toEqual([false, true]);

    relay.log.length = 0;
    const polls = () => relay.log.filter(({ file }) => file.endsWith('/shop/pointer.json'));
    await expect.poll(() => polls().at(-1)?.status).toBe(304);

    const headers = { 'content-length': 99, connection: 'close' };
    relay.intercept = () => ({ status: 200, headers, body: '{' });
    await hub.waitFor(/STORE_UNREACHABLE.*(content-length|closed)/);
    expect(await wordsOf(hub)).toBe('one,local');
  });
}

test('files go up in a safe order, with the headers that a CDN needs, and only once', async ({
  site,
  bucket,
}) => {
  const { location, relay, direct } = await bucket('fauxqs');
  site.store = location;
  const large = randomBytes(1_500_000).toString('hex');
  const plain = (text) => ({ 'a+b 100%.css': text, 'font.woff2': large, 'data.gz': 'bytes' });
  await site.deploy('shop', 'one', { plain: plain('one') });
  relay.log.length = 0;
  const { url, release } = await site.deploy('shop', 'two', { plain: plain('two') });

  const written = relay.log
    .filter(({ method, file }) => method === 'PUT' && !file.includes('.locks'))
    .map(({ file }) => /files|releases|pointer|page|css|woff2/.exec(file)?.[0]);
  const steps = written.filter((step, at) => step !== written[at - 1]);
  expect(steps).toEqual(['files', 'releases', 'page', 'pointer', 'css']);
  expect(relay.log.filter(({ body }) => body.length > 1e6)).toHaveLength(0);

  const headersOf = async (file) => {
    const { headers } = await fetch(direct(file), { method: 'HEAD' });
    return ['content-type', 'cache-control', 'content-encoding'].flatMap(
      (name) => headers.get(name) ?? [],
    );
  };
  for (const [file, ...headers] of [
    [`public${url}`, 'text/javascript; charset=utf-8', FOR_GOOD],
    [`public${url}.gz`, 'text/javascript; charset=utf-8', FOR_GOOD, 'gzip'],
    ['public/shop/a+b 100%.css', 'text/css; charset=utf-8', 'no-cache'],
    ['public/shop/font.woff2', 'font/woff2', 'no-cache'],
    ['public/shop/data.gz', 'application/gzip', 'no-cache'],
    ['store.json', 'application/json', 'no-cache'],
    ['private/shop/pointer.json', 'application/json', 'no-cache'],
    [`private/shop/releases/${release}.json`, 'application/json', 'max-age=31536000, immutable'],
  ]) {
    expect(await headersOf(file), file).toEqual(headers);
  }
  expect(await (await fetch(direct('public/shop/a+b 100%.css'))).text()).toBe('two');
  expect((await (await fetch(direct('public/shop/font.woff2'))).text()) === large).toBe(true);
});

test('two CI runners that keep their folders lose nothing, nor does one that is killed', async ({
  site,
  bucket,
}) => {
  const { location, relay, direct } = await bucket('fauxqs');
  site.store = location;
  const ids = [];
  // Pointers of one size, from runners that know nothing of each other's work.
  for (const [runner, word] of [
    ['one', 'a'],
    ['two', 'b'],
    ['one', 'c'],
    ['two', 'd'],
  ]) {
    site.remote('shop', word);
    fs.cpSync(site.path('shop'), site.path(runner), { recursive: true });
    ids.push((await site.esmx(runner, 'publish', '--keep', '2')).release);
  }

  site.remote('shop', 'e');
  const publisher = new Process([ESMX, 'publish', location], site.path('shop'));
  relay.intercept = (request, pass) =>
    request.method === 'PUT' && request.file.endsWith('pointer.json')
      ? void publisher.child.kill('SIGKILL')
      : pass(request);
  await publisher.exited;
  expect(publisher.child.signalCode).toBe('SIGKILL');
  relay.intercept = (request, pass) => pass(request);

  // Over HTTP, as a hub with no AWS client reads the same bucket.
  const hub = await site.follow('--store', direct('store.json').replace('/store.json', ''));
  expect(await wordsOf(hub)).toBe('d,local');
  // This one waits for the dead publisher's lock to lapse.
  await site.esmx('one', 'rollback');
  await shows(hub, 'c,local');
  expect((await site.esmx('two', 'releases')).shop).toMatchObject({
    current: ids[2],
    releases: [{ id: ids[3] }, { id: ids[2] }],
  });
});

test('a link may name a bucket', async ({ site, bucket }) => {
  site.store = (await bucket('fauxqs')).location;
  await site.esmx('libs', 'publish');
  await site.deploy('shop', 'one');
  site.hub('', { shop: site.store, blog: '../blog/dist' });
  expect(await wordsOf(await site.serve('hub'))).toBe('one,local');
});

test("AWS's usual settings are read, for a store at a bucket's root", async ({ site, bucket }) => {
  const { name, relay } = await bucket('fauxqs');
  const location = `s3://${name}`;
  site.store = location;
  await site.deploy('shop', 'one');
  // With an address for a host, the client would choose paths by itself.
  const named = relay.url.replace('127.0.0.1', 'localhost');
  site.write({
    config: `[profile ci]\nregion = ap-south-1\naws_access_key_id = FILED\naws_secret_access_key = S3RVER\n`,
  });
  const profile = { AWS_PROFILE: 'ci', AWS_CONFIG_FILE: site.path('config') };
  const noKeys = { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined };
  for (const [env, credential] of [
    [{ AWS_ENDPOINT_URL_S3: named, AWS_DEFAULT_REGION: 'eu-west-3' }, /=S3RVER\/\d+\/eu-west-3/],
    [{ ...profile, ...noKeys }, /=FILED\/\d+\/ap-south-1/],
  ]) {
    const { output } = await site.run('shop', ['releases', location], env);
    expect(output).toContain('(current)');
    expect(relay.log.at(-1).headers.authorization).toMatch(credential);
    expect(relay.log.at(-1).file).toContain(`/${name}/`);
  }
});

test('what stands in the way is put in words', async ({ site, bucket }) => {
  const { name, location, relay, direct } = await bucket('fauxqs');
  await fetch(direct('holiday.jpg'), { method: 'PUT', body: 'photo' });
  const fails = async (args, words, env = {}, folder = 'shop') => {
    const { code, output } = await site.run(folder, args, env);
    expect([code, output]).toEqual([1, expect.stringMatching(words)]);
    expect(output.match(/Fix:/g)).toHaveLength(1);
  };
  await fails(['publish', location], /BAD_STORE.*holds other files, such as holiday.jpg/);
  await fails(['publish', 's3://absent/shop'], /STORE_UNREACHABLE.*NoSuchBucket/);
  await fails(['rollback', `s3://${name}/empty`], /it has no store.json/);
  await fails(['releases', location], /Could not load credentials/, { AWS_PROFILE: 'absent' });
  await fails(['releases', location], /ESMX_S3_ADDRESSING is "dns"/, { ESMX_S3_ADDRESSING: 'dns' });
  // The same server, by a spelling that does not count as loopback.
  const plain = {
    AWS_ENDPOINT_URL: relay.url.replace('127.0.0.1', '[::ffff:127.0.0.1]'),
    PORT: '0',
  };
  await fails(['start', '--store', location], /INSECURE_STORE.*The endpoint of/, plain, 'hub');

  relay.intercept = (request, pass) =>
    request.method === 'PUT' ? s3Error(403, 'AccessDenied') : pass(request);
  await fails(['publish', `s3://${name}/new`], /CANNOT_WRITE.*403, AccessDenied.*s3:PutObject/s);
  relay.intercept = () => undefined;
  await fails(['releases', location], /STORE_UNREACHABLE.*other side closed/);
});

test('only those who use a bucket need its client', async ({ site, bucket }) => {
  const { location } = await bucket('fauxqs');
  // Core with its dependencies alone, where the repository's other packages are out of reach.
  const root = fs.mkdtempSync(path.join(tmpdir(), 'esmx-no-client-'));
  const install = (name, into = root) => {
    const link = path.join(into, 'node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    const homes = ['packages/core', '.'].map((home) => path.join(REPO, home, 'node_modules', name));
    fs.symlinkSync(homes.find(fs.existsSync), link);
  };
  try {
    for (const part of ['bin', 'dist', 'package.json']) {
      fs.cpSync(path.join(REPO, 'packages/core', part), path.join(root, 'core', part), {
        recursive: true,
      });
    }
    const { dependencies } = JSON.parse(fs.readFileSync(path.join(root, 'core/package.json')));
    for (const name of ['@esmx/import', ...Object.keys(dependencies)]) install(name);
    const shop = path.join(root, 'shop');
    fs.cpSync(site.path('shop'), shop, { recursive: true });
    const publish = async (store) => {
      const command = new Process(['../core/bin/esmx.js', 'publish', store], shop);
      await command.exited;
      return command.output;
    };
    expect(await publish('../store')).toContain('Published');
    expect(await publish(location)).toMatch(/NO_S3_CLIENT.*npm install @aws-sdk\/client-s3/s);
    install('@aws-sdk/client-s3', shop);
    expect(await publish(location)).toContain('Published');
  } finally {
    fs.rmSync(root, { recursive: true });
  }
});
