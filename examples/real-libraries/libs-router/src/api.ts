import { createFetch } from '@esmx/fetch';
import type { Route } from '@esmx/router';

export interface Train {
  id: string;
  from: string;
  to: string;
  leaves: string;
  hours: number;
  price: number;
}

export interface Account {
  name: string;
  tickets: { berth: number; train: Train }[];
}

/** On the server it calls the hub, with the visitor's cookies, and waits out a crowd of them. */
const api = createFetch({ baseURL: '/api', forwardCookies: ['self'], timeout: 120_000 });

export async function getTrains({ req }: Route): Promise<Train[]> {
  return (await api.get<Train[]>('/trains', { req })).data;
}

export async function getAccount({ req }: Route): Promise<Account> {
  return (await api.get<Account>('/account', { req })).data;
}
