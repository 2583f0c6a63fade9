/** A team's app, as React Router's guides have it. It knows nothing of Esmx. */
export const reactApp = (library) => ({
  'src/App.jsx': `import { createContext, lazy, Suspense, useState } from 'react';
    import { Link, NavLink, Navigate, Outlet, Route, Routes, useLocation, useNavigate, useNavigationType,
      useOutletContext, useParams, useSearchParams } from '${library}';
    const Lazy = lazy(() => import('./Lazy'));
    export function Layout({ children }) {
      const [n, setN] = useState(0);
      const navigate = useNavigate();
      const { pathname, search, hash, state } = useLocation();
      return <div id="kept-app">
        <button id="count" onClick={() => setN(n + 1)}>{n}</button>
        <nav id="links"><NavLink id="home" to="/" end>home</NavLink><NavLink id="users" to="/users">users</NavLink>
          {['old', 'lazy', 'edit', 'secret', 'nope', 'broken', 'crash', 'slow', 'later', 'users/0', 'users/é x'].map((to) =>
            <Link key={to} id={to.replace(/\\W/g, '')} to={'/' + to}>{to}</Link>)}
          <Link id="anchor" to="/users#end">anchor</Link></nav>
        <button id="back" onClick={() => navigate(-1)}>back</button>
        <p id="where">{useNavigationType()} {pathname + search + hash} {JSON.stringify(state)}</p>
        {children}<main id="page"><Outlet context="context" /></main></div>;
    }
    export function Users() {
      const [query, setQuery] = useSearchParams();
      return <>users {query.get('page')} {useOutletContext()}<div style={{ height: 3000 }} />
        <Link id="one" to="1" state={{ a: 1 }}>one</Link>
        <button id="next" onClick={() => setQuery({ page: '2' }, { replace: true })}>next</button>
        <i id="end" /></>;
    }
    export function Find() {
      const [query, setQuery] = useSearchParams();
      return <><title>Find</title>
        <input id="find" value={query.get('q') ?? ''} onChange={(event) => setQuery({ q: event.target.value })} /></>;
    }
    const User = () => <>user {useParams().id} <Link id="up" to=".." relative="path">up</Link></>;
    const Team = createContext();
    const Teams = ({ children }) => <Team.Provider value="ours">{children}</Team.Provider>;
    export const App = () => <Teams><Pages /></Teams>;
    const Pages = () => <Routes><Route element={<Layout />}>
      <Route index element="home" />
      <Route path="users" element={<Users />} />
      <Route path="users/:id" element={<User />} />
      <Route path="old" element={<Navigate to="/users?page=old" replace />} />
      <Route path="lazy" element={<Suspense fallback="wait"><Lazy /></Suspense>} />
      <Route path="secret" element="secret" />
      <Route path="find" element={<Find />} />
      <Route path="*" element="missing" handle={{ statusCode: 404 }} />
    </Route></Routes>;`,
  'src/Lazy.jsx': `import './lazy.css';
    export default () => <b className="lazy">lazy</b>;`,
  'src/lazy.css': '.lazy { color: rgb(1, 2, 3) }',
  'src/LazyRoute.jsx': `import { useLoaderData } from '${library}';
    import './lazy.css';
    export const loader = () => (count('lazy'), 'loaded');
    export const Component = () => <b className="lazy">lazy {useLoaderData()}</b>;`,
  'src/data.jsx': `import { Suspense } from 'react';
    import { Await, Form, isRouteErrorResponse, Link, redirect, useActionData, useBlocker, useFetcher, useLoaderData,
      useNavigation, useRevalidator, useRouteError } from '${library}';
    ${library === 'react-router-dom' ? `import { defer } from '${library}';` : 'const defer = (data) => data;'}
    import { Find, Layout, Users } from './App';
    const Root = () => <Layout><p id="busy">{useNavigation().state}</p></Layout>;
    function User() {
      const { name, loads } = useLoaderData();
      const fetcher = useFetcher();
      const { revalidate } = useRevalidator();
      return <>user {name} #{loads} {useActionData()} {fetcher.data} <Link id="up" to=".." relative="path">up</Link>
        <Form method="post"><button id="save" name="do" value="save" /><button id="delete" name="do" value="delete" /></Form>
        <fetcher.Form method="post"><button id="like" name="do" value="like" /><button id="quit" name="do" value="delete" /></fetcher.Form>
        <Form action="/users"><button id="search" name="page" value="a b" /></Form>
        <button id="again" onClick={revalidate} /></>;
    }
    function Edit() {
      const { state, location, proceed, reset } = useBlocker(true);
      return <>edit {state} {location?.pathname}<button id="proceed" onClick={proceed} /><button id="reset" onClick={reset} /></>;
    }
    function Oops() {
      const error = useRouteError();
      return <>oops {isRouteErrorResponse(error) ? error.status + ' ' + error.data : error.message}</>;
    }
    const Later = () => <Suspense fallback="wait"><Await resolve={useLoaderData().later}>{(value) => 'later ' + value}</Await></Suspense>;
    const Crash = () => { throw new Error('crashed'); };
    export const routes = [{ path: '/', Component: Root, HydrateFallback: () => 'starting', children: [{ ErrorBoundary: Oops, children: [
      { index: true, element: 'home' },
      { path: 'users', Component: Users },
      { path: 'users/:id', Component: User,
        loader({ params }) {
          if (params.id === '0') throw new Response('nobody', { status: 404 });
          return { name: params.id, loads: count('user') };
        },
        async action({ request }) {
          const verb = (await request.formData()).get('do');
          return verb === 'delete' ? redirect('/users?page=deleted') : verb + 'd';
        } },
      { path: 'old', element: null, loader: () => redirect('/users?page=old', { status: 301, headers: { 'Set-Cookie': 'seen=1' } }) },
      { path: 'to-secret', loader: () => redirect('/secret') },
      { path: 'secret', element: 'secret', loader: () => count('secret') },
      { path: 'lazy', lazy: () => import('./LazyRoute') },
      { path: 'edit', Component: Edit },
      { path: 'broken', element: 'never', loader() { throw new Error('broke'); } },
      { path: 'find', Component: Find },
      { path: 'by-path', element: 'never', loader: () => fetch('/api/users') },
      { path: 'crash', Component: Crash },
      { path: 'slow', element: 'slow', loader: async () => (await globalThis.gate, null) },
      { path: 'later', Component: Later, loader: () => defer({ later: new Promise((done) => setTimeout(done, 150, count('later'))) }) },
      { path: '*', element: 'missing', handle: { statusCode: 404 } },
    ] }] }];`,
});
