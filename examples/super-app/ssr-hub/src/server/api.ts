import { setTimeout as sleep } from 'node:timers/promises';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { getCookie } from 'hono/cookie';
import { csrf } from 'hono/csrf';
import type { Stock, Visit } from 'ssr-npm-base/shop';
import { findPlant, linesOf, ordersOf, PLANTS } from './data';
import { endSession, readSession, requireSession, writeSession } from './session';

export const api = new Hono().basePath('/api');

api.use(csrf());
api.post('*', bodyLimit({ maxSize: 4096 }));
api.notFound((c) => c.json({ error: 'Not found.' }, 404));

api.get('/plants', (c) => c.json(PLANTS));
api.get('/favourites', (c) => c.json(PLANTS.slice(0, 3)));

api.get('/plants/:id', (c) => {
  const plant = findPlant(c.req.param('id'));
  return plant ? c.json(plant) : c.notFound();
});

// Slow on purpose: the plant's page streams this part.
api.get('/stock/:id', async (c) => {
  await sleep(800);
  return c.json<Stock>({ left: c.req.param('id').length + 3, days: 2 });
});

api.get('/visit', async (c) => {
  const account = (await readSession(c))?.account ?? null;
  return c.json<Visit>({ account, cart: linesOf(getCookie(c, 'cart')) });
});

// Anyone may see the list. What is in an order needs a sign-in.
api.get('/orders', async (c) => {
  const orders = ordersOf((await readSession(c))?.placed ?? []);
  return c.json(orders.map(({ lines, ...summary }) => summary));
});

api.get('/orders/:id', async (c) => {
  const { account, placed } = await requireSession(c);
  const order = ordersOf(placed).find(({ id }) => `${id}` === c.req.param('id'));
  return order ? c.json({ ...order, account }) : c.notFound();
});

// Orders what the cart's cookie holds, at the catalogue's prices.
api.post('/orders', async (c) => {
  const { account, placed } = await requireSession(c);
  const lines = linesOf(getCookie(c, 'cart'));
  if (lines.length === 0) return c.json({ error: 'The cart is empty.' }, 400);
  const id = Math.max(...ordersOf(placed).map((order) => order.id)) + 1;
  const items = lines.map((line) => `${line.id}=${line.quantity}`).join('&');
  const order = { id, date: new Date().toISOString(), items };
  // A cookie is small, so it keeps the last five.
  await writeSession(c, { account, placed: [order, ...placed].slice(0, 5) });
  return c.json({ id }, 201);
});

// These two take plain forms, so they work without JavaScript.
api.post('/sign-in', async (c) => {
  const form = new URLSearchParams(await c.req.text());
  const account = form.get('account')?.trim().slice(0, 40);
  // Only a path of this site may follow.
  const next = form.get('next')?.match(/^\/(?!\/)[\w/?&=%+.-]*$/)?.[0] ?? '/vue2';
  if (!account || form.get('password') !== 'demo') {
    return c.redirect(`/vue2/sign-in?${new URLSearchParams({ next, refused: '1' })}`, 303);
  }
  await writeSession(c, { account, placed: [] });
  return c.redirect(next, 303);
});

api.post('/sign-out', (c) => {
  endSession(c);
  return c.redirect('/vue2', 303);
});
