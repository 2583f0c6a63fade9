import { MicroApp, RouterLink, useLoaderData } from '@esmx/router-react';
import type { ReactElement } from 'react';
import type { Plant } from 'ssr-npm-base/shop';
import styles from './Home.module.css';
import picture from './images/window.svg';

export function Home(): ReactElement {
  const plants = useLoaderData<Plant[]>();
  return (
    <div className="stack">
      <header className={styles.hero}>
        <div>
          <h1>Three frameworks, one little plant shop</h1>
          <p>
            Separate teams build these pages in React, Vue&nbsp;3 and Vue&nbsp;2. You get one page,
            one router and one cart.
          </p>
          <RouterLink to="/vue" className="button">
            Browse the plants
          </RouterLink>
        </div>
        <img src={picture} alt="" width={300} height={234} />
      </header>
      <div className="row">
        <h2>Favourites</h2>
        <p className="muted">A Vue 3 widget in a React page</p>
      </div>
      <MicroApp lazy={() => import('ssr-vue3/shelf')} props={{ plants }} />
    </div>
  );
}
