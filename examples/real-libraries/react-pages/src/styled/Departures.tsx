import { Await, useLoaderData } from '@esmx/router-react';
import type { Train } from 'libs-router/api';
import { type ReactElement, useState } from 'react';
import { styled } from 'styled-components';

const Board = styled.div`
  margin: 1.5rem 0;
  padding: 1rem 1.5rem;
  border-radius: 0.75rem;
  background: #171a36;
  color: #e2e4f6;
  font-family: ui-monospace, monospace;
`;

const Departure = styled.p`
  display: grid;
  grid-template-columns: 6rem 1fr auto;
  margin: 0.6rem 0;
  color: #fbbf24;
`;

const Button = styled.button`
  padding: 0.55rem 1.1rem;
  border: 0;
  border-radius: 2rem;
  background: #be185d;
  color: #fff;
  font: inherit;
  cursor: pointer;
`;

export function Departures(): ReactElement {
  const { trains } = useLoaderData<{ trains: Promise<Train[]> }>();
  const [travellers, setTravellers] = useState(1);
  return (
    <>
      <h1>Departures</h1>
      <p className="lead">The rows are streamed after the page, and bring their styles along.</p>
      <Await value={trains} fallback={<Board>Asking the signal box…</Board>}>
        {(all) => (
          <Board>
            {all.map(({ id, from, to, leaves, price }) => (
              <Departure key={id}>
                <time>{leaves}</time>
                <span>{`${from} → ${to}`}</span>
                <span>€{price * travellers}</span>
              </Departure>
            ))}
          </Board>
        )}
      </Await>
      <Button type="button" onClick={() => setTravellers(travellers + 1)}>
        Travellers: {travellers}
      </Button>
    </>
  );
}
