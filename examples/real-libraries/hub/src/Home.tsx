import { RouterLink } from '@esmx/router-react';
import type { ReactElement } from 'react';
import { MENU } from './menu';

export function Home(): ReactElement {
  return (
    <>
      <h1>Other people's libraries</h1>
      <p className="lead">
        Two teams, two frameworks, a page for each library. Turn scripts off: every page still
        arrives styled, with its data.
      </p>
      <div className="cards">
        {Object.values(MENU)
          .flat()
          .map(({ to, name, shows }) => (
            <RouterLink key={to} to={to} className="card">
              <strong>{name}</strong>
              <span>{shows}</span>
            </RouterLink>
          ))}
      </div>
    </>
  );
}
