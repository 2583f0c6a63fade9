// Apps that are mounted by hand, or made by a plain factory.
import { RouterView as ReactView, RouterProvider, useLoaderData } from '@esmx/router-react';
import { install, RouterLink, RouterPlugin, RouterView, useProvideRouter } from '@esmx/router-vue';
import { createElement } from 'react';
import { createApp, createSSRApp, h, resolveComponent } from 'vue';

const Layout = {
  render: () =>
    h('main', [
      h(RouterLink, { to: '/hand/vue/two' }, () => 'Next'),
      h(resolveComponent('RouterView')),
    ]),
};
const Page = {
  render() {
    return h('h1', this.$route.path);
  },
};
const ReactPage = () => createElement('h1', null, useLoaderData());

function plainVueApp() {
  return createApp({ render: () => h(RouterView) }).use(install);
}

export const routes = [
  {
    path: '/hand/vue',
    component: async () => ({ default: Layout }),
    children: [{ path: ':page', component: async () => ({ default: Page }) }],
  },
  { path: '/hand/react', asyncComponent: async () => ReactPage, loader: () => 'Loaded by hand' },
  { path: '/hand/factory', app: plainVueApp, component: Page },
];

export function createVueApp(router, ssr) {
  return (ssr ? createSSRApp : createApp)({
    setup() {
      // biome-ignore lint/correctness/useHookAtTopLevel: a Vue composable, not a React hook
      useProvideRouter(router);
      return () => h('div', [h(RouterView)]);
    },
  }).use(RouterPlugin);
}

export const createReactTree = (router) =>
  createElement(RouterProvider, { router }, createElement(ReactView));
