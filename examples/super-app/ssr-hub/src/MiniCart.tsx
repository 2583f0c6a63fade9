import { useClassState } from '@esmx/class-state/react';
import type { ReactElement } from 'react';
import { Cart, formatPrice } from 'ssr-npm-base/shop';
import styles from './Shell.module.css';

export function MiniCart(): ReactElement {
  const cart = useClassState(Cart);
  return (
    <section className={styles.cart} aria-label="Cart">
      <h2>
        Cart <b data-testid="cart-count">{cart.count}</b> <span>{formatPrice(cart.total)}</span>
      </h2>
      <ul>
        {cart.lines.map(({ id, name, quantity }) => (
          <li key={id}>
            {quantity} × {name}
            <button type="button" aria-label={`Remove ${name}`} onClick={() => cart.remove(id)}>
              ×
            </button>
          </li>
        ))}
        {cart.count === 0 && <li>Nothing in it yet.</li>}
      </ul>
    </section>
  );
}
