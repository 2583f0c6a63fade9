import type { RouteConfig } from '@esmx/router';
import { defineReactApp } from '@esmx/router-react';
import { Home } from './Home';
import logo from './logo.svg';
import { Shell } from './Shell';

export const routes: RouteConfig[] = [
  {
    path: '/',
    app: defineReactApp(),
    component: Shell,
    head: { title: 'Night trains', link: [{ rel: 'icon', href: logo }] },
    children: [
      { path: '', component: Home },
      { path: 'react', lazy: () => import('react-pages/routes') },
      { path: 'vue', lazy: () => import('vue-pages/routes') },
    ],
  },
];
