import { RouterLink, RouterView } from '@esmx/router-react';
import type { ReactElement } from 'react';

export function Shell(): ReactElement {
  return (
    <>
      <nav>
        <RouterLink to="/react/mui">MUI</RouterLink>
        <RouterLink to="/vue/element">Element Plus</RouterLink>
      </nav>
      <main>
        <RouterView />
      </main>
    </>
  );
}
