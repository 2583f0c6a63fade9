import './shell.css';
import { RouterLink, RouterView } from '@esmx/router-react';
import type { ReactElement } from 'react';
import logo from './logo.svg';
import { MENU } from './menu';

export function Shell(): ReactElement {
  return (
    <div className="shell">
      <nav aria-label="Libraries">
        <RouterLink to="/" className="shell-brand">
          <img src={logo} alt="" width={26} height={26} /> Night trains
        </RouterLink>
        {Object.entries(MENU).map(([framework, items]) => (
          <section key={framework}>
            <h2>{framework}</h2>
            {items.map(({ to, name }) => (
              <RouterLink key={to} to={to}>
                {name}
              </RouterLink>
            ))}
          </section>
        ))}
      </nav>
      <main>
        <RouterView />
      </main>
    </div>
  );
}
