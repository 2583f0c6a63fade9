export { RouterView } from '#vue';
export { defineVueApp, type VueAppOptions } from './app.ts';
export { Await } from './await.ts';
export {
  getRoute,
  getRouter,
  getRouterViewDepth,
  useLink,
  useLoaderData,
  usePendingRoute,
  useProvideRouter,
  useRoute,
  useRouter,
  useRouterViewDepth,
} from './composables.ts';
export { RouterLink } from './link.ts';
export { MicroApp } from './micro-app.ts';
export { install, RouterPlugin } from './plugin.ts';
