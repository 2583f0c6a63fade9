import { Await, RouterLink, useLoaderData } from '@esmx/router-react';
import { useContext, useState } from 'react';
import './order.css';
import { Team } from './routes';

export default function Order() {
  const { name, late } = useLoaderData();
  const [clicks, setClicks] = useState(0);
  return (
    <>
      <h1 className="order">{`${useContext(Team)}: ${name}`}</h1>
      <button type="button" onClick={() => setClicks(clicks + 1)}>{`Clicks ${clicks}`}</button>
      <Await value={late} fallback="Waiting">
        {(text) => <p>{text}</p>}
      </Await>
      <RouterLink to="/orders/8">Next</RouterLink>
    </>
  );
}
