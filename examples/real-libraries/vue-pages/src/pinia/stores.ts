import type { Route } from '@esmx/router';
import { type Account, getAccount } from 'libs-router/api';
import { defineStore } from 'pinia';

export const useVisitor = defineStore('visitor', {
  state: () => ({ name: '', travellers: 1 }),
});

export const useTickets = defineStore('tickets', {
  state: () => ({ all: undefined as Account['tickets'] | undefined }),
  actions: {
    async load(route: Route): Promise<void> {
      if (this.all) return;
      const { name, tickets } = await getAccount(route);
      this.all = tickets;
      // Other visitors' pages have begun since the `await`, and this is still the right store.
      useVisitor().name = name;
    },
  },
});
