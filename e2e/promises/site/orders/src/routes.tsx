import { notFound, redirect } from '@esmx/router';
import { defineReactApp } from '@esmx/router-react';
import { createContext } from 'react';

export const Team = createContext('nobody');

export default {
  app: defineReactApp({ wrap: (children) => <Team value="React">{children}</Team> }),
  children: [
    { path: 'latest', loader: () => redirect('/orders/7') },
    {
      path: ':id',
      asyncComponent: () => import('./Order'),
      loader: async ({ params, context }) =>
        params.id === '0'
          ? notFound()
          : { name: await context.ask(params.id), late: context.ask('late') },
      head: ({ params }) => ({ title: `Order ${params.id}` }),
    },
  ],
};
