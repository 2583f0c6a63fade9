import { useClassState } from '@esmx/class-state/react';
import { RouterLink, useRouter } from '@esmx/router-react';
import { type ReactElement, useState } from 'react';
import { api, Cart, type Plant, Session, signInFirst } from 'ssr-npm-base/shop';
import { Receipt } from './Receipt';

export function Checkout(): ReactElement {
  const router = useRouter();
  const cart = useClassState(Cart);
  const { account } = useClassState(Session);
  const [status, setStatus] = useState<'idle' | 'sending' | 'failed'>('idle');

  // The picker is the catalogue team's, in Vue 3. Its code loads when it is first opened.
  async function pickPlant(): Promise<void> {
    const { data: plant } = await router.pushLayer<Plant>('/vue/pick');
    if (plant) cart.add(plant);
  }

  async function placeOrder(): Promise<void> {
    setStatus('sending');
    const answer = await api.post<{ id: number }>('/orders', {}).catch(() => null);
    setStatus(answer ? 'idle' : 'failed');
    if (!answer) return;
    cart.clear();
    await router.push(`/react/orders/${answer.data.id}`);
  }

  return (
    <section className="card stack" aria-label="New order">
      <h2>New order</h2>
      <Receipt lines={cart.lines} total={cart.total} />
      {status === 'failed' && (
        <p role="alert">The order did not go through. Reload and try again.</p>
      )}
      <div className="row">
        <button type="button" className="button quiet" onClick={pickPlant}>
          Pick a plant
        </button>
        {account ? (
          <button
            type="button"
            className="button"
            disabled={cart.count === 0 || status === 'sending'}
            onClick={placeOrder}
          >
            Place order
          </button>
        ) : (
          <RouterLink to={signInFirst('/react')} className="button">
            Sign in to order
          </RouterLink>
        )}
      </div>
    </section>
  );
}
