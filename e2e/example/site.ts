import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from '@playwright/test';
import { copyExample } from '../support/example.ts';
import { test as base } from '../support/page.ts';

/** The copy of the example that this file's tests share. */
export const site = { project: undefined, server: undefined };

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads the pattern.
  baseURL: ({}, use) => use(site.server?.url),

  /** Holds the API calls that carry `gate.cookie`, for as long as `gate.hold(path)` takes. */
  gate: async ({ context }, use) => {
    const server = createServer(async (req, res) => {
      res.once('close', () => res.writableFinished || gate.aborted.push(req.url));
      await gate.hold(req.url);
      res.end();
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const value = String(server.address().port);
    const gate = {
      cookie: `gate=${value}`,
      aborted: [],
      hold: () => {},
      /** Holds one path until the returned function is called. */
      close(path) {
        let open: () => void;
        const opened = new Promise((resolve) => {
          open = resolve;
        });
        gate.waiting = [];
        gate.hold = (url) => url === path && gate.waiting.push(url) && opened;
        return open;
      },
    };
    await context.addCookies([{ name: 'gate', value, url: site.server.url }]);
    await use(gate);
    server.close();
    server.closeAllConnections();
  },
});

/** Serves a copy with `esmx start`, as it was last built, or with `esmx dev`, from source alone. */
export function serveExample(command) {
  test.beforeAll(async () => {
    site.project = copyExample({ built: command === 'start' });
    const options = command === 'start' ? 'dist/node/entry.mjs' : 'src/entry.node.ts';
    site.project.liftDeadline(`ssr-hub/${options}`);
    const NODE_OPTIONS = `--import=${new URL('probe.mjs', import.meta.url)}`;
    site.server = await site.project.serve('ssr-hub', [command], { NODE_OPTIONS });
    const { status } = await fetch(site.server.url);
    expect(status, site.server.output).toBe(200);
  });
  test.afterAll(async () => {
    await site.project.remove();
    expect(site.server?.output).not.toMatch(/error|warn/i);
  });
}

/** Waits until each app's framework has taken its markup over. */
export function hydrated(page) {
  return page.waitForFunction(() => {
    const apps = [...document.querySelectorAll('#app, [data-esmx-app]')];
    const isLive = (el) => Object.keys(el).some((key) => /^__(reactFiber|vue_)/.test(key));
    return apps.length > 0 && apps.every((app) => [...app.querySelectorAll('*')].some(isLive));
  });
}

export async function open(page, url) {
  const response = await page.goto(url);
  await hydrated(page);
  return response;
}

export function sidebarLink(page, name) {
  return page.getByRole('navigation').getByRole('link', { name });
}

/** The paths that the page asks for from now on, of those that `filter` accepts. */
export function watchRequests(page, filter) {
  const paths = [];
  page.on('request', (request) => filter(request) && paths.push(new URL(request.url()).pathname));
  return paths;
}

/** Sends the sign-in form as a browser would. */
export function postSignIn(fields, origin = site.server.url) {
  return fetch(`${site.server.url}/api/sign-in`, {
    method: 'POST',
    headers: { origin },
    body: new URLSearchParams({ account: 'demo', password: 'demo', ...fields }),
    redirect: 'manual',
  });
}

/** The session cookie of a demo account, as `session=…`. */
export async function sessionOf(account) {
  return (await postSignIn({ account })).headers.get('set-cookie').split(';')[0];
}

export async function signIn(context, account = 'demo') {
  const value = (await sessionOf(account)).replace('session=', '');
  await context.addCookies([{ name: 'session', value, url: site.server.url, httpOnly: true }]);
}

/** Chromium reports a page's own 404 on the console. */
export function allowNotFound(complaints) {
  expect(complaints.splice(0)).toEqual([expect.stringContaining('status of 404')]);
}
