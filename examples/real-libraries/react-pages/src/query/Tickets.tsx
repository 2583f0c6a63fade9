import { useRoute } from '@esmx/router-react';
import { useSuspenseQuery } from '@tanstack/react-query';
import { getAccount } from 'libs-router/api';
import { type ReactElement, useState } from 'react';

export function Tickets(): ReactElement {
  const route = useRoute();
  const { data } = useSuspenseQuery({ queryKey: ['account'], queryFn: () => getAccount(route) });
  const [travellers, setTravellers] = useState(1);
  return (
    <>
      <h1>{`Tickets for ${data.name}`}</h1>
      <p className="lead">The server ran this query. The browser starts from its answer.</p>
      <div className="cards">
        {data.tickets.map(({ berth, train }) => (
          <div key={train.id} className="card">
            <strong>{`${train.from} → ${train.to}`}</strong>
            <span>{`${train.leaves}, berth ${berth}, €${train.price * travellers}`}</span>
          </div>
        ))}
      </div>
      <button type="button" className="action" onClick={() => setTravellers(travellers + 1)}>
        Travellers: {travellers}
      </button>
    </>
  );
}
