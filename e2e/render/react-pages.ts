import { recipe } from './recipe.ts';

export const REACT_PAGES = {
  'src/emotion.jsx': recipe('emotion.jsx'),
  'src/parts.jsx': `import { useRoute } from '@esmx/router-react';
    import { dehydrate, hydrate, QueryClient, QueryClientProvider, useSuspenseQuery } from '@tanstack/react-query';
    import { useState } from 'react';
    import styled, { ServerStyleSheet } from 'styled-components';

    export function Counter({ as: Button = 'button', id = 'kept' }) {
      const [n, set] = useState(0);
      return <Button id={id} onClick={() => set(n + 1)}>n={n}</Button>;
    }
    export const Red = styled.button\`color: rgb(255, 0, 0);\`;
    export const Blue = styled.button\`color: rgb(0, 0, 255);\`;

    /** Each fetch is counted, and says which it was and where. */
    export function Fetched({ name, waits }) {
      const { g } = useRoute().query;
      const queryFn = async () => {
        await gate(waits && g);
        return name + count(g + name) + (import.meta.env.SSR ? ' server' : ' browser');
      };
      return <p id={name}>{useSuspenseQuery({ queryKey: [name], queryFn, staleTime: Infinity }).data}</p>;
    }

    export function wrap(children, router, view) {
      const client = new QueryClient();
      const restore = (state) => hydrate(client, state);
      const saved = view.carry('query', () => dehydrate(client), restore);
      if (saved) restore(saved);
      const app = <QueryClientProvider client={client}>{children}</QueryClientProvider>;
      if (!import.meta.env.SSR) return app;
      const sheet = new ServerStyleSheet();
      view.head(() => sheet.getStyleTags());
      return sheet.collectStyles(app);
    }`,
  'src/widget.jsx': `import { defineReactApp } from '@esmx/router-react';
    import { Counter, Fetched, Red, wrap } from './parts';
    export default defineReactApp({ wrap, component: () => <><Counter as={Red} id="kept-react" /><Fetched name="a" /></> });`,
  'src/joining.jsx': `import { createContext, useContext } from 'react';
    export const User = createContext('nobody');
    export default { component: () => <h1>{useContext(User)}</h1> };`,
  'src/Lazy.jsx': 'export default () => <i>lazy</i>;',
  'src/routes.jsx': `import emotion from '@emotion/styled';
    import { Await, defineReactApp, RouterView, useLoaderData, useRoute } from '@esmx/router-react';
    import { lazy, Suspense, use, useEffect } from 'react';
    import { app as withEmotion } from './emotion';
    import { Blue, Counter, Fetched, Red, wrap } from './parts';

    const Green = emotion.button({ color: 'rgb(0, 128, 0)' });
    const Lazy = lazy(() => import('./Lazy'));
    const slow = new WeakMap();
    function Slow() {
      const route = useRoute();
      if (!import.meta.env.SSR || !route.query.slow) return null;
      if (!slow.has(route)) slow.set(route, new Promise((done) => setTimeout(done)));
      use(slow.get(route));
    }
    const Counted = () => void count(useRoute().query.g);
    const Width = () => <Counter id={'width' + Math.sign(window.innerWidth)} />;
    function Restoring() {
      useEffect(() => {
        const before = document.title;
        document.title = 'From an effect';
        return () => void setTimeout(() => { document.title = before; self.restored = true; });
      }, []);
    }
    const Section = () => <>
      <Counter as={Red} /><Fetched name="a" />
      <Await value={useLoaderData().late} fallback="Wait">{() => <><Counter as={Blue} id="late" /><Fetched name="b" /></>}</Await>
    </>;
    const page = (path, content, more) => ({ path, component: () => content, ...more });
    const description = (content) => [{ name: 'description', content }];

    export default {
      app: defineReactApp({ wrap }),
      head: { title: 'Orders', meta: description('route') },
      children: [
        page('plain', <Counter />),
        page('tags', <div><title>From component</title><meta name="description" content="component" />
          <link rel="canonical" href="/c" /><Counter /></div>),
        page('layout', <><title>Layout</title><Counter /><RouterView /></>, {
          children: [page('one', 'one'), page('two', 'two'), page('own', <title>Own</title>)],
        }),
        page('restoring', <Restoring />),
        page('bail', <div id="kept">around <Suspense fallback="Fallback"><Width /></Suspense></div>),
        page('counted', <><Counted /><Suspense><Slow /></Suspense></>),
        page('query', <><Counter /><Suspense fallback="…"><Fetched name="a" /></Suspense></>),
        page('late', <><Counter as={Red} /><Fetched name="a" waits /><title>Late</title></>),
        page('section', <Section />, { loader: ({ query }) => ({ late: Promise.resolve(gate(query.g)) }) }),
        {
          path: 'emotion',
          app: withEmotion,
          children: [
            page('suspense', <><Counter as={Green} /><Suspense><Slow /></Suspense></>),
            page('lazy', <><Counter as={Green} /><Suspense><Lazy /></Suspense></>),
            page('sometimes', <><Counter as={Green} /><Slow /></>),
          ],
        },
      ],
    };`,
};
