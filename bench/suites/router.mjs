import assert from 'node:assert';
import { Router } from '@esmx/router';
import { addRoute, createRouter as createRou3, findRoute } from 'rou3';
import { createMemoryHistory, createRouter } from 'vue-router';
import { inTurn } from '../lib/measure.mjs';

const SHAPES = [
  '/shop/c#/items/:id',
  '/shop/c#/items/:id/reviews',
  '/docs/v#/:id',
  '/team#/:id/settings',
  '/api/v1/r#/:id',
];

function contenders(count) {
  const paths = Array.from({ length: count }, (_, n) =>
    SHAPES[n % 5].replace('#', Math.floor(n / 5)),
  );
  const routes = paths.map((path) => ({ path, component: {} }));
  // A prime stride spreads the lookups over the whole table.
  const urls = Array.from(
    { length: 1000 },
    (_, n) => `${paths[(n * 7919) % count].replace(':id', n)}${n % 3 ? '' : '?page=2'}`,
  );
  const [ours, vue, rou3] = [
    new Router({ routes }),
    createRouter({ history: createMemoryHistory(), routes }),
    createRou3(),
  ];
  for (const path of paths) addRoute(rou3, 'GET', path, {});
  const lookups = {
    ours: (url) => ours.resolve(url).params.id,
    vue: (url) => vue.resolve(url).params.id,
    rou3: (url) => findRoute(rou3, 'GET', new URL(url, 'http://localhost').pathname).params.id,
  };
  for (const lookup of Object.values(lookups))
    assert(urls.every((url, n) => lookup(url) === String(n)));
  const perRequest = () => new Router({ routes }).mode;
  return Object.entries({ ...lookups, perRequest }).map(([name, work]) => [
    `${name} ${count}`,
    () => microseconds(urls, work),
  ]);
}

function microseconds(urls, work) {
  const began = performance.now();
  let calls = 0;
  do {
    for (const url of urls) assert(work(url));
    calls += urls.length;
  } while (performance.now() - began < 150);
  return ((performance.now() - began) * 1000) / calls;
}

export default async function* () {
  const sizes = [10, 1000, 10_000];
  const all = Object.fromEntries(sizes.flatMap(contenders));
  await inTurn(1, all);
  const times = await inTurn(5, all);
  for (const count of sizes) {
    const row = {
      work: `resolve, ${count.toLocaleString('en')} routes`,
      unit: 'µs',
      ours: times[`ours ${count}`],
    };
    yield { ...row, beside: 'vue-router', other: times[`vue ${count}`], max: 1 };
    yield { ...row, beside: 'rou3 and new URL', other: times[`rou3 ${count}`], max: 2 };
  }
  for (const [work, key, max] of [
    ['resolve', 'ours', 2],
    ['new Router', 'perRequest', 1.2],
  ]) {
    yield {
      work: `${work}, 10,000 routes`,
      unit: 'µs',
      ours: times[`${key} 10000`],
      beside: 'ours at 10',
      other: times[`${key} 10`],
      max,
    };
  }
}
