// Compiled by types.test.ts, and never run.

import type * as types from '@esmx/router';
import { defineRoute, type LazyRouteConfig, type RouteConfig, Router } from '@esmx/router';
import * as react from '@esmx/router-react';
import * as vue from '@esmx/router-vue';
import { type ComponentPublicInstance, createApp } from 'vue';

const loader = async () => ({ name: 'Tea' });

const product = defineRoute({
  path: '/products/:id(\\d+)/:tab?',
  loader(route) {
    // @ts-expect-error: the path has no such param
    route.params.slug;
    return { title: route.params.id + route.params.tab };
  },
  head: (_route, data) => ({ title: data.title }),
});

const remote = { app: vue.defineVueApp(), children: [product] } satisfies LazyRouteConfig;
const routes: RouteConfig[] = [
  { path: '/a', lazy: async () => ({ default: remote }) },
  { path: '/b', app: () => createApp({}).use(vue.install).use(vue.RouterPlugin) },
  { path: '/c', app: react.defineReactApp({ component: (_props: { label: string }) => null }) },
];

const router = new Router({ routes });
router.push({ path: '/products/:id', params: { id: 1 } });
router.push({ path: '/products/1', params: { id: '2' } });
router.push({ name: 'product', params: { id: '2' } });
// @ts-expect-error: the path has no such param
router.push({ path: '/products/:id', params: { slug: 'tea' } });

export const named: [
  types.RouteConfirmHookResult,
  types.RouteHandleResult,
  types.RouterLayerOptions,
  types.RouterMicroAppCallback,
  types.RouterParsedOptions,
  types.RouteVerifyHook,
] = [false, 1, { routes }, react.defineReactApp(), router.options, (to) => to.path === '/'];
router.push({ ...router.route, hash: '#top' });

export function useTypes(vm: ComponentPublicInstance): string[] {
  // @ts-expect-error: the loader gives no such field
  react.useLoaderData<typeof loader>().price;
  // @ts-expect-error: the path has no such param
  vue.useRoute<'/:id'>().params.slug;
  return [
    react.useLoaderData<typeof loader>().name,
    vue.useLoaderData<typeof loader>().value.name,
    react.useRoute<'/:id'>().params.id,
    vm.$route.path,
  ];
}
