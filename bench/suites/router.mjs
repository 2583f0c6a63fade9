import assert from 'node:assert';
import { pathToFileURL } from 'node:url';
import { Router } from '@esmx/router';
import { addRoute, createRouter as createRou3, findRoute } from 'rou3';
import { createMemoryHistory, createRouter } from 'vue-router';
import { eachSide } from '../lib/earlier.mjs';
import { inTurn } from '../lib/measure.mjs';

const SHAPES = [
  '/shop/c#/items/:id',
  '/shop/c#/items/:id/reviews',
  '/docs/v#/:id',
  '/team#/:id/settings',
  '/api/v1/r#/:id',
];

const SIZES = [10, 1000, 10_000];

function tableOf(count) {
  const paths = Array.from({ length: count }, (_, n) =>
    SHAPES[n % 5].replace('#', Math.floor(n / 5)),
  );
  const routes = paths.map((path) => ({ path, component: {} }));
  // A prime stride spreads the lookups over the whole table.
  const urls = Array.from(
    { length: 1000 },
    (_, n) => `${paths[(n * 7919) % count].replace(':id', n)}${n % 3 ? '' : '?page=2'}`,
  );
  return { paths, routes, urls };
}

/** Checks that a lookup finds each URL's id, and gives the function that times it. */
function timed(urls, lookup) {
  assert(urls.every((url, n) => lookup(url) === String(n)));
  return () => microseconds(urls, lookup);
}

function contenders(count) {
  const { paths, routes, urls } = tableOf(count);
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
  return [
    ...Object.entries(lookups).map(([name, lookup]) => [`${name} ${count}`, timed(urls, lookup)]),
    [`perRequest ${count}`, () => microseconds(urls, () => new Router({ routes }).mode)],
  ];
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
  const all = Object.fromEntries(SIZES.flatMap(contenders));
  await inTurn(1, all);
  const times = await inTurn(5, all);
  for (const count of SIZES) {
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

async function navigations(urls, router) {
  const began = performance.now();
  for (let round = 0; round < 10; round++) {
    for (const url of urls) assert((await router.replace(url)).params.id);
  }
  return ((performance.now() - began) * 100) / urls.length;
}

export async function* beside(earlier) {
  const other = await import(pathToFileURL(`${earlier}/packages/router/dist/index.js`));
  const WORK = {
    resolve(Router, { routes, urls }) {
      const router = new Router({ routes });
      return timed(urls, (url) => router.resolve(url).params.id);
    },
    'new Router':
      (Router, { routes, urls }) =>
      () =>
        microseconds(urls, () => new Router({ routes }).mode),
    replace:
      (Router, { routes, urls }) =>
      () =>
        navigations(urls, new Router({ routes })),
  };
  for (const [name, prepare] of Object.entries(WORK)) {
    for (const count of SIZES) {
      const both = await eachSide({ ours: Router, other: other.Router }, (each) =>
        prepare(each, tableOf(count)),
      );
      await inTurn(2, both);
      const work = `${name}, ${count.toLocaleString('en')} routes`;
      yield { work, unit: 'µs', ...(await inTurn(9, both)), max: 1.05 };
    }
  }
}
