import { setTimeout as sleep } from 'node:timers/promises';

/** Runs in the page: notes the first frame that shows the text. */
function awaitPaint(text) {
  window.painted = new Promise((resolve) => {
    new MutationObserver(() => {
      if (document.body.textContent.includes(text))
        requestAnimationFrame(() => resolve(Date.now()));
    }).observe(document.body, { childList: true, subtree: true, characterData: true });
  });
}

/** Each way has a project of its own, so that a save wakes only the one being timed. */
export async function saveToPaint(browser, project, server) {
  const page = await browser.newPage();
  await page.goto(server.url);
  await page.getByText('orders edition0').waitFor();
  let edition = 0;
  return async () => {
    await sleep(500);
    await page.evaluate(awaitPaint, `edition${edition + 1}`);
    const saved = Date.now();
    project.edit('orders/src/Panel.tsx', `edition${edition}`, `edition${++edition}`);
    // After a reload there would be no such promise, and the result would not be a number.
    return (
      (await page.evaluate(() => window.painted ?? Promise.reject('The page reloaded'))) - saved
    );
  };
}
