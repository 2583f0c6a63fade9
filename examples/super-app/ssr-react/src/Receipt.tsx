import type { ReactElement } from 'react';
import { formatPrice, type Line } from 'ssr-npm-base/shop';

export function Receipt({ lines, total }: { lines: Line[]; total: number }): ReactElement {
  return (
    <ul className="list">
      {lines.map(({ id, name, price, quantity }) => (
        <li key={id} className="row">
          {quantity} × {name} <span>{formatPrice(quantity * price)}</span>
        </li>
      ))}
      {lines.length === 0 && <li className="muted">The cart is empty.</li>}
      <li className="row">
        <b>Total</b> <b>{formatPrice(total)}</b>
      </li>
    </ul>
  );
}
