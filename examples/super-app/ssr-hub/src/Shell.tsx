import './theme.css';
import { useClassState } from '@esmx/class-state/react';
import { RouterLink, RouterView, usePendingRoute } from '@esmx/router-react';
import { type ReactElement, useState } from 'react';
import { Session } from 'ssr-npm-base/shop';
import logo from './images/logo.svg';
import { MiniCart } from './MiniCart';
import styles from './Shell.module.css';

export function Shell(): ReactElement {
  const { account } = useClassState(Session);
  const [outlined, setOutlined] = useState(false);
  return (
    <div className={styles.shell} data-outlined={outlined}>
      <Progress />
      <nav className={styles.sidebar} aria-label="Shop">
        <p className={styles.brand}>
          <img src={logo} alt="" width={32} height={32} /> Potted
        </p>
        <div className={styles.links}>
          <RouterLink to="/" exact="exact">
            Home
          </RouterLink>
          <RouterLink to="/vue">
            Catalogue <small>Vue 3</small>
          </RouterLink>
          <RouterLink to="/react">
            Orders <small>React</small>
          </RouterLink>
          <RouterLink to="/vue2">
            Account <small>Vue 2</small>
          </RouterLink>
        </div>
        <MiniCart />
        <footer>
          <label>
            <input type="checkbox" checked={outlined} onChange={() => setOutlined(!outlined)} />
            Outline the teams
          </label>
          <p data-testid="account">{account ? `Signed in as ${account}` : 'Not signed in'}</p>
        </footer>
      </nav>
      <main>
        <RouterView />
      </main>
    </div>
  );
}

function Progress(): ReactElement | null {
  return (
    usePendingRoute() && <div className={styles.progress} role="progressbar" aria-label="Loading" />
  );
}
