import type { RouteConfig } from '@esmx/router';
import { defineReactApp } from '@esmx/router-react';
import { Shell } from './Shell';

export const routes: RouteConfig[] = [
  {
    path: '/',
    app: defineReactApp(),
    component: Shell,
    children: [
      { path: '', redirect: '/react/mui' },
      { path: 'react', lazy: () => import('react-pages/routes') },
      { path: 'vue', lazy: () => import('vue-pages/routes') },
    ],
  },
];
