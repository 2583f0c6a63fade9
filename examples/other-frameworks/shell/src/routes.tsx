import type { RouteConfig } from '@esmx/router';
import { defineReactApp, RouterLink, RouterView } from '@esmx/router-react';
import type { ReactNode } from 'react';
import './shell.css';

function Shell(): ReactNode {
  return (
    <>
      <nav>
        <RouterLink to="/preact/one">Preact</RouterLink>
        <RouterLink to="/preact/two">More Preact</RouterLink>
        <RouterLink to="/solid/one">Solid</RouterLink>
        <RouterLink to="/solid/two">More Solid</RouterLink>
      </nav>
      <main>
        <RouterView />
      </main>
    </>
  );
}

export const routes: RouteConfig[] = [
  {
    path: '/',
    app: defineReactApp(),
    component: Shell,
    children: [
      { path: '', redirect: '/preact/one' },
      { path: 'preact', lazy: () => import('with-preact/routes') },
      { path: 'solid', lazy: () => import('with-solid/routes') },
    ],
  },
];
