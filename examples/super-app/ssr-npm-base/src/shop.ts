// What every team may import, as 'ssr-npm-base/shop'.
export { api, load } from './api';
export { Cart } from './cart';
export { formatDate, formatPrice } from './format';
export { Session, signInFirst } from './session';
export type { Line, Order, OrderSummary, Plant, Stock, Visit } from './types';
