import { type AppView, getAppView, type Router } from '@esmx/router';
import {
  createElement,
  type ReactElement,
  type ReactNode,
  useEffect,
  useMemo,
  useSyncExternalStore,
} from 'react';
import { StateContext, ViewContext } from './context.ts';
import { watchHead } from './head.ts';

export interface RouterProviderProps {
  router: Router;
  /** In an app's factory: its second argument. */
  view?: AppView;
  children?: ReactNode;
}

/** Gives a tree its router. `defineReactApp` does this for you. */
export function RouterProvider({
  router,
  view: given,
  children,
}: RouterProviderProps): ReactElement {
  const view = useMemo(() => given ?? getAppView(router), [given, router]);
  const state = useSyncExternalStore(
    view.subscribe,
    () => view.state,
    () => {
      // Hydration waits for the first navigation, and the server's HTML stays up meanwhile.
      if (!view.ready) throw router.start();
      return view.serverState;
    },
  );
  useEffect(() => {
    watchHead();
    router.start();
  }, [router]);
  return createElement(
    ViewContext.Provider,
    { value: view },
    createElement(StateContext.Provider, { value: state }, children),
  );
}
