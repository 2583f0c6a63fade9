export { defineReactApp, type ReactAppOptions } from './app.ts';
export { Await, type AwaitProps } from './await.ts';
export {
  useLink,
  useLoaderData,
  usePendingRoute,
  useRoute,
  useRouter,
  useRouterViewDepth,
} from './context.ts';
export { RouterLink, type RouterLinkProps } from './link.ts';
export { RouterProvider, type RouterProviderProps } from './provider.ts';
export { MicroApp, type MicroAppProps, RouterView } from './view.ts';
