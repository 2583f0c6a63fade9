import type {
  AppView,
  LoaderData,
  Route,
  Router,
  RouterLinkProps,
  RouterLinkResolved,
  ViewState,
} from '@esmx/router';
import { createContext, useContext, useSyncExternalStore } from 'react';

// Three contexts, so that a component which only needs the router does not render on navigation.
export const ViewContext = createContext<AppView | null>(null);
export const StateContext = createContext<ViewState | null>(null);
export const DepthContext = createContext(0);

function provided<Value>(value: Value | null): Value {
  if (!value) throw new Error('No router here: use defineReactApp or <RouterProvider>');
  return value;
}

export const useView = (): AppView => provided(useContext(ViewContext));
export const useViewState = (): ViewState => provided(useContext(StateContext));

export const useRouter = (): Router => useView().router;

/** The current route. Name its path to type the params: `useRoute<'/users/:id'>()`. */
export const useRoute = <Path extends string = string>(): Route<Path> =>
  useViewState().route as Route<Path>;

/** How many `RouterView`s of this app are above the component. */
export const useRouterViewDepth = (): number => useContext(DepthContext);

/** The data of the route whose component this is, or is inside: `useLoaderData<typeof loader>()`. */
export const useLoaderData = <Loader = unknown>(): LoaderData<Loader> =>
  useViewState().slots[useRouterViewDepth() - 1]?.data as LoaderData<Loader>;

/** Where the navigation under way is going, or null. */
export function usePendingRoute(): Route | null {
  const router = useRouter();
  return useSyncExternalStore(
    (listener) => router.subscribe(listener),
    () => router.pending,
    () => null,
  );
}

export function useLink(props: RouterLinkProps): RouterLinkResolved {
  useViewState();
  return useRouter().resolveLink(props);
}
