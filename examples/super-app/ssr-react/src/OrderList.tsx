import { RouterLink, useLoaderData } from '@esmx/router-react';
import { groupBy } from 'lodash-es';
import type { ReactElement } from 'react';
import { formatDate, formatPrice, type OrderSummary } from 'ssr-npm-base/shop';
import { Checkout } from './Checkout';
import styles from './orders.module.css';

export function OrderList(): ReactElement {
  const byStatus = groupBy(useLoaderData<OrderSummary[]>(), 'status');
  return (
    <div className={styles.columns}>
      <Checkout />
      <div className="stack">
        {Object.entries(byStatus).map(([status, orders]) => (
          <section key={status} className="card stack">
            <h2>{status}</h2>
            <div className="list">
              {orders.map(({ id, date, total }) => (
                <RouterLink key={id} to={`/react/orders/${id}`} className={styles.order}>
                  <b>Order {id}</b>
                  <span className="muted">{formatDate(date)}</span>
                  {formatPrice(total)}
                </RouterLink>
              ))}
            </div>
          </section>
        ))}
      </div>
    </div>
  );
}
