import type { RouteConfig } from '@esmx/router';
import { defineReactApp } from '@esmx/router-react';
import { load, type Plant } from 'ssr-npm-base/shop';
import { ErrorView, NotFound } from './ErrorView';
import { Home } from './Home';
import logo from './images/logo.svg';
import { Shell } from './Shell';

/** The hub knows each remote's prefix, and nothing of the routes under it. */
export const routes: RouteConfig[] = [
  {
    path: '/',
    app: defineReactApp(),
    component: Shell,
    errorComponent: ErrorView,
    head: { title: 'Potted, a demo shop', link: [{ rel: 'icon', href: logo }] },
    children: [
      {
        path: '',
        component: Home,
        loader: (route, { signal }) => load<Plant[]>('/favourites', route, signal),
      },
      { path: 'react', lazy: () => import('ssr-react/routes') },
      { path: 'vue', lazy: () => import('ssr-vue3/routes') },
      { path: 'vue2', lazy: () => import('ssr-vue2/routes') },
      { path: '*', component: NotFound, statusCode: 404, head: { title: 'Page not found' } },
    ],
  },
];
