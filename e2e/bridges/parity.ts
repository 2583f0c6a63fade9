import { expect } from '@playwright/test';
import { isLive, open, test } from './site.ts';

const BROWSER = { '<': (page) => page.goBack(), '>': (page) => page.goForward() };

// A step is the id of what to click, `<` or `>` for history, or code to run; then what the page shows.
const COMMON = {
  'links, params and history': [
    ['count', 'home'],
    ['users', 'users'],
    ['one', 'user 1'],
    ['<', 'users'],
    ['>', 'user 1'],
    ['usersx', 'user é x'],
    ['up', 'users'],
    ['back', 'user é x'],
    ['home', 'home'],
  ],
  'the query, and a link to the page on view': [
    ['users', 'users'],
    ['users', 'users'],
    ['next', 'users 2'],
    ['<', 'home'],
    ['>', 'users 2'],
    ['anchor', 'users'],
  ],
  'a redirect, a lazy page and a catch-all': [
    ['old', 'users old'],
    ['lazy', 'lazy'],
    ['nope', 'missing'],
    ['<', 'lazy'],
    ['<', 'users old'],
    ['<', 'home'],
  ],
};

const DATA = {
  'actions, fetchers and revalidation': [
    ['users', 'users'],
    ['one', 'user 1 #1'],
    ['save', '#2 saved'],
    ['like', '#3 saved liked'],
    ['again', '#4'],
    ['delete', 'users deleted'],
    ['<', 'user 1 #5'],
    ['quit', 'users deleted'],
    ['<', 'user 1 #6'],
    ['search', 'users a b'],
  ],
  'errors of loaders and of rendering': [
    ['users0', 'oops 404 nobody'],
    ['broken', 'oops broke'],
    ['crash', 'oops crashed'],
    ['<', 'oops broke'],
    ['home', 'home'],
  ],
  'slow and deferred data': [
    ['self.gate = new Promise((open) => { self.go = open; }), 0', 'home'],
    ['slow', 'home', 'loading'],
    ['users', 'users'],
    ['slow', 'users', 'loading'],
    ['go(), 0', 'slow'],
    ['later', 'later 1'],
    ['<', 'slow'],
  ],
  'a blocker, on links and on Back': [
    ['edit', 'edit unblocked'],
    ['users', 'edit blocked'],
    ['reset', 'edit unblocked'],
    ['users', 'edit blocked'],
    ['proceed', 'users'],
    ['<', 'edit unblocked'],
    ['history.back(), 0', 'edit blocked'],
    ['reset', 'edit unblocked'],
    ['history.back(), 0', 'edit blocked'],
    ['proceed', 'home'],
    ['>', 'edit unblocked'],
  ],
};

const VUE = {
  'named routes, and guards in components': [
    ['named', 'user 2 unseen'],
    ['named', 'user 2 unseen'],
    ['usersx', 'user é x'],
    ['edit', 'edit'],
    ['users', 'edit'],
    ['self.mayLeave = true', 'edit'],
    ['users', 'users'],
  ],
  'guards that redirect, refuse, fail and add routes': [
    ['push-guarded', 'users guarded'],
    ['push-closed', 'users guarded'],
    ['push-broken', 'users guarded'],
    ['added', 'added'],
    ['<', 'users guarded'],
    ['<', 'home'],
  ],
};

function look() {
  const text = (id) => document.getElementById(id)?.textContent ?? null;
  const links = [...document.querySelectorAll('#links a')];
  return {
    url: location.href.replace(location.origin, ''),
    entries: history.length,
    texts: ['count', 'where', 'busy', 'page'].map(text),
    links: links.map((a) => `${a.getAttribute('href')} ${a.className}`),
    title: document.title.replace('Site', ''),
    counts,
    notes,
  };
}

async function take(page, [action, text, busy = 'idle']) {
  if (BROWSER[action]) await BROWSER[action](page);
  else if (action.includes(' ')) await page.evaluate(action);
  else await page.locator(`#${action}`).dispatchEvent('click');
  await expect(page.locator('#page')).toContainText(text);
  for (const state of await page.locator('#busy').all()) await expect(state).toHaveText(busy);
}

/** What the page shows once it has stopped changing. */
async function settled(page) {
  for (let before; ; ) {
    await page.evaluate(() => new Promise((done) => setTimeout(done, 40)));
    const now = JSON.stringify(await page.evaluate(look));
    if (now === before) return JSON.parse(now);
    before = now;
  }
}

const APPS = {
  r6: COMMON,
  r7: COMMON,
  r8: COMMON,
  'r6-data': { ...COMMON, ...DATA },
  'r7-data': { ...COMMON, ...DATA },
  'r8-data': { ...COMMON, ...DATA },
  v2: { ...COMMON, ...VUE },
};

export function parity() {
  for (const [app, scenarios] of Object.entries(APPS)) {
    for (const [name, steps] of Object.entries(scenarios)) {
      test(`${app}: ${name}`, async ({ page, context, site, complaints }) => {
        const alone = await context.newPage();
        await alone.goto(`${site.alone}/${app}/`);
        await isLive(alone);
        await open(page, `/${app}/`);
        for (const step of steps) {
          await Promise.all([take(alone, step), take(page, step)]);
          const expected = await settled(alone);
          await expect.poll(() => page.evaluate(look), { message: step.join() }).toEqual(expected);
        }
        // As alone, React and the routers print what a boundary catches.
        const printed = complaints.splice(0);
        expect(printed.filter((line) => !/crashed|broke/.test(line))).toEqual([]);
      });
    }
  }
}
