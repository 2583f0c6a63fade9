import {
  type ComputedRef,
  type InjectionKey,
  inject,
  onActivated,
  onDeactivated,
  onUnmounted,
  type Ref,
} from 'vue';
import { compatError } from './errors.ts';
import type { SetupGuard } from './guards.ts';
import type {
  NavigationGuard,
  RouteLocationNormalized,
  RouteRecordNormalized,
  Router,
} from './types.ts';

/** Provides what `useRouter` gives. */
export const routerKey: InjectionKey<Router> = Symbol('router');
/** Provides what `useRoute` gives. */
export const routeLocationKey: InjectionKey<RouteLocationNormalized> = Symbol('route');
/** Provides the location that a `RouterView` shows. */
export const routerViewLocationKey: InjectionKey<Ref<RouteLocationNormalized>> = Symbol('shown');
/** Provides the record that the nearest `RouterView` shows. */
export const matchedRouteKey: InjectionKey<ComputedRef<RouteRecordNormalized | undefined>> =
  Symbol('record');
/** Provides the position in `matched` from which the next `RouterView` looks for its record. */
export const viewDepthKey: InjectionKey<Ref<number> | number> = Symbol('depth');

export const setupGuardsKey: InjectionKey<Set<SetupGuard>> = Symbol('guards');

export const useRouter = (): Router => inject(routerKey) as Router;

/** The current location, reactive. */
export const useRoute = (): RouteLocationNormalized =>
  inject(routeLocationKey) as RouteLocationNormalized;

function useGuard(hook: SetupGuard['hook'], guard: NavigationGuard): void {
  const record = inject(matchedRouteKey, undefined);
  const guards = inject(setupGuardsKey, undefined);
  if (!record || !guards) {
    console.warn(compatError(`A ${hook} guard has no effect outside a <RouterView>`).message);
    return;
  }
  const entry = { hook, record, guard };
  guards.add(entry);
  onActivated(() => guards.add(entry));
  onDeactivated(() => guards.delete(entry));
  onUnmounted(() => guards.delete(entry));
}

/** Guards the leaving of the route that this component is in, for as long as it is shown. */
export const onBeforeRouteLeave = (guard: NavigationGuard): void =>
  useGuard('beforeRouteLeave', guard);

/** Guards the navigations that keep the route that this component is in. */
export const onBeforeRouteUpdate = (guard: NavigationGuard): void =>
  useGuard('beforeRouteUpdate', guard);
