import { defineReactApp, MicroApp, RouterLink, RouterView } from '@esmx/router-react';

const widget = () => import('plants/widget');

const Shell = () => (
  <>
    <nav>
      <RouterLink to="/orders/7">Order</RouterLink>
      <RouterLink to="/plants/fern">Plant</RouterLink>
      <RouterLink to="/help/returns">Help</RouterLink>
    </nav>
    <aside>
      <MicroApp lazy={widget} props={{ label: 'Basket' }} />
    </aside>
    <main>
      <RouterView />
    </main>
  </>
);

export const routes = [
  {
    path: '/',
    app: defineReactApp(),
    component: Shell,
    errorComponent: ({ error }) => <h1>Status {error.status}</h1>,
    head: { title: 'Hub' },
    children: [
      { path: 'orders', lazy: () => import('orders/routes') },
      { path: 'plants', lazy: () => import('plants/routes') },
      { path: 'help', lazy: () => import('help/routes') },
    ],
  },
];
