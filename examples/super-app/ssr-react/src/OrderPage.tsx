import { RouterLink, useLoaderData } from '@esmx/router-react';
import type { ReactElement } from 'react';
import { formatDate, type Order } from 'ssr-npm-base/shop';
import styles from './orders.module.css';
import { Receipt } from './Receipt';

export default function OrderPage(): ReactElement {
  const order = useLoaderData<Order>();
  return (
    <article className="card stack">
      <div className="row">
        <h2>Order {order.id}</h2>
        <span className={styles.status}>{order.status}</span>
      </div>
      <p className="muted">{`Placed on ${formatDate(order.date)} by ${order.account}`}</p>
      <Receipt lines={order.lines} total={order.total} />
      <RouterLink to="/react" className="button quiet">
        All orders
      </RouterLink>
    </article>
  );
}
