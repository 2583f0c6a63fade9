import { RouterView } from '@esmx/router-react';
import { type ReactElement, useState } from 'react';
import parcel from './parcel.svg';

export function OrdersLayout(): ReactElement {
  const [likes, setLikes] = useState(0);
  return (
    <div className="stack" data-team="ssr-react">
      <header className="page-head">
        <img src={parcel} alt="" width={120} height={110} />
        <div>
          <h1>Your orders</h1>
          <p className="muted">Built with React</p>
        </div>
        <button
          type="button"
          className="like"
          title="Like this page"
          data-testid="counter"
          onClick={() => setLikes(likes + 1)}
        >
          {likes}
        </button>
      </header>
      <RouterView />
    </div>
  );
}
