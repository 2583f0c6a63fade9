import {
  type AppView,
  getAppView,
  type LoaderData,
  type Route,
  type Router,
  type RouterLinkProps,
  type RouterLinkResolved,
} from '@esmx/router';
import { type ComputedRef, computed, type Ref, shallowRef } from 'vue';
import { currentComponent, placeOf, providePlace } from '#vue';
import { ownSlots, type Place, rootPlace, whileMounted } from './place.ts';

export function usePlace(vm: object | null | undefined = currentComponent()): Place {
  const place = vm && placeOf(vm);
  if (!place) throw new Error('No router here: use defineVueApp or useProvideRouter');
  return place;
}

export function provideView(view: AppView): Place {
  const [place, follow] = rootPlace(view);
  providePlace(place);
  whileMounted(follow);
  return place;
}

/** Gives a tree its router; call it in the root's `setup`. `defineVueApp` does this for you. */
export function useProvideRouter(router: Router, view: AppView = getAppView(router)): void {
  provideView(view);
}

export const getRouter = (vm: object): Router => usePlace(vm).view.router;
export const getRoute = (vm: object): Route => usePlace(vm).state.value.route;
export const getRouterViewDepth = (vm: object): number => usePlace(vm).depth;

export const useRouter = (): Router => usePlace().view.router;

/** How many `RouterView`s of this app are above the component. */
export const useRouterViewDepth = (): number => usePlace().depth;

/** The current route, reactive. Name its path to type the params: `useRoute<'/users/:id'>()`. */
export function useRoute<Path extends string = string>(): Route<Path> {
  const { state } = usePlace();
  return new Proxy(state.value.route, {
    get: (_first, key) =>
      key === 'clone' ? () => state.value.route.clone() : state.value.route[key as keyof Route],
  }) as Route<Path>;
}

/** The data of the route whose component this is, or is inside: `useLoaderData<typeof loader>()`. */
export function useLoaderData<Loader = unknown>(): ComputedRef<LoaderData<Loader>> {
  const place = usePlace();
  const read = ownSlots(place);
  return computed(() => read()[place.depth - 1]?.data as LoaderData<Loader>);
}

/** Where the navigation under way is going, or null. */
export function usePendingRoute(): Readonly<Ref<Route | null>> {
  const router = useRouter();
  const pending = shallowRef<Route | null>(null);
  whileMounted(() =>
    router.subscribe(() => {
      pending.value = router.pending;
    }),
  );
  return pending;
}

export function useLink(props: RouterLinkProps): ComputedRef<RouterLinkResolved> {
  const { view, state } = usePlace();
  // Reading the state is what makes the link follow the route.
  return computed(() => state.value && view.router.resolveLink(props));
}
