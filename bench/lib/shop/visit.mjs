import assert from 'node:assert';
import { USER_AGENT } from '../load.mjs';
import { overSlowNetwork, scriptsOf } from '../slow-network.mjs';
import { PAGE } from './parts.mjs';

/** Runs in the page: clicks a button of the shell and one of the remote, until both have answered. */
function keepClicking() {
  window.worked = new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      for (const selector of ['#menu', '.card button']) document.querySelector(selector)?.click();
    }, 4);
    const observer = new MutationObserver(() => {
      const has = (selector) => document.querySelector(selector);
      if (!has('#menu[aria-expanded=true]') || !has('.card [aria-pressed=true]')) return;
      resolve(performance.now());
      clearInterval(timer);
    });
    observer.observe(document, {
      subtree: true,
      attributeFilter: ['aria-expanded', 'aria-pressed'],
    });
    setTimeout(reject, 60_000, new Error('No click worked.'));
  });
}

/** Gives a function that visits the server's page with an empty cache. */
export async function visitor(browser, project, server) {
  const headers = { 'user-agent': USER_AGENT, 'accept-encoding': 'identity' };
  // The shop has no pictures, and no side should render a 404 page for each.
  const origin = (path) =>
    /\.(webp|ico)$/.test(path) ? new Response('') : fetch(server.url + path, { headers });
  const url = await overSlowNetwork(project, origin, PAGE);
  return async () => {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.addInitScript(keepClicking);
    await page.goto(url, { waitUntil: 'commit' });
    const time = await page.evaluate(() => window.worked);
    const scripts = await scriptsOf(page, time);
    // A page that failed to hydrate would be rendered twice, and lose unfairly.
    assert.deepEqual(errors, []);
    await page.close();
    return { time, ...scripts };
  };
}
