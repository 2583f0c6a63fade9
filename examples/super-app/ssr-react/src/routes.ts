import { getState } from '@esmx/class-state';
import { defineRoute, type LazyRouteConfig } from '@esmx/router';
import { defineReactApp } from '@esmx/router-react';
import { load, type Order, type OrderSummary, Session, signInFirst } from 'ssr-npm-base/shop';
import { OrderList } from './OrderList';
import { OrdersLayout } from './OrdersLayout';

export default {
  app: defineReactApp(),
  component: OrdersLayout,
  head: { title: 'Orders' },
  children: [
    {
      path: '',
      component: OrderList,
      loader: (route, { signal }) => load<OrderSummary[]>('/orders', route, signal),
    },
    defineRoute({
      path: 'orders/:id(\\d+)',
      asyncComponent: () => import('./OrderPage'),
      beforeEnter: (to) => (getState(Session).account ? true : signInFirst(to.fullPath)),
      loader: (route, { signal }) => load<Order>(`/orders/${route.params.id}`, route, signal),
      head: (_route, order) => ({ title: `Order ${order.id} for ${order.account}` }),
    }),
  ],
} satisfies LazyRouteConfig;
