// 1,000 varied URLs over tables of five shapes that share prefixes, reading a param of each.
import assert from 'node:assert';
import { pathToFileURL } from 'node:url';
import { Router } from '@esmx/router';
import { addRoute, createRouter as createRou3, findRoute } from 'rou3';
import { createMemoryHistory, createRouter } from 'vue-router';
import { eachSide } from '../lib/earlier.mjs';
import { compare } from '../lib/interleave.mjs';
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
  return {
    ...Object.fromEntries(
      Object.entries(lookups).map(([name, lookup]) => [name, timed(urls, lookup)]),
    ),
    perRequest: () => microseconds(urls, () => new Router({ routes }).mode),
  };
}

function microseconds(urls, work) {
  const began = performance.now();
  let calls = 0;
  do {
    for (const url of urls) assert(work(url));
    calls += urls.length;
  } while (performance.now() - began < 40);
  return ((performance.now() - began) * 1000) / calls;
}

async function warmed(both, row) {
  await inTurn(2, both);
  return compare(both, 4, { unit: 'µs', ...row });
}

export default async function* () {
  const tables = SIZES.map(contenders);
  for (const [at, { ours, vue, rou3 }] of tables.entries()) {
    const work = `resolve, ${SIZES[at].toLocaleString('en')} routes`;
    yield warmed({ ours, other: vue }, { work, beside: 'vue-router', max: 1 });
    yield warmed({ ours, other: rou3 }, { work, beside: 'rou3 and new URL', max: 2 });
  }
  for (const [work, key, max] of [
    ['resolve', 'ours', 2],
    ['new Router', 'perRequest', 1.2],
  ]) {
    const both = { ours: tables.at(-1)[key], other: tables[0][key] };
    yield warmed(both, { work: `${work}, 10,000 routes`, beside: 'ours at 10', max });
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
      yield warmed(both, { work: `${name}, ${count.toLocaleString('en')} routes`, max: 1.05 });
    }
  }
}
