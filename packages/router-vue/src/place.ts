import type { AppView, ViewSlot, ViewState } from '@esmx/router';
import { defineAsyncComponent, onMounted, onUnmounted, type Ref, shallowRef } from 'vue';
import { inBrowser } from '#side';

/** Errors in rendering, in both majors' words and in Vue 3's production codes. */
export const BROKE_RENDER = /^(render|setup|data|async comp)|-(0|1|13)$/;

/** Where a component stands: in which app, and under how many of its `RouterView`s. */
export interface Place {
  readonly view: AppView;
  readonly state: Readonly<Ref<ViewState>>;
  readonly depth: number;
}

type VNodeMark = { __v_isVNode?: boolean };

/**
 * As in Vue Router, a function is taken for an import unless it is marked as a component. One whose
 * `call` has given neither a promise nor a component's options gets such a mark.
 */
export function isLazy(component: unknown, call?: { result?: unknown }): boolean {
  if (typeof component !== 'function') return false;
  if (call && (call.result?.constructor !== Object || (call.result as VNodeMark).__v_isVNode)) {
    (component as { displayName?: string }).displayName = '';
  }
  return !['props', 'displayName', '__vccOpts', 'cid'].some((mark) => mark in component);
}

/** The place at the root of an app. `follow` starts tracking the router, and returns the stop. */
export function rootPlace(view: AppView): [place: Place, follow: () => () => void] {
  const state = shallowRef(view.serverState);
  view.isLazy = isLazy;
  // So that a render which reads `router.route` follows it.
  if (inBrowser) view.track = () => state.value;
  const update = (): void => {
    state.value = view.state;
  };
  return [
    { view, state, depth: 0 },
    () => {
      update();
      view.router.start();
      return view.subscribe(update);
    },
  ];
}

/** Subscribes while the component is mounted, which is never on the server. */
export function whileMounted(subscribe: () => () => void): void {
  onMounted(() => onUnmounted(subscribe()));
}

/**
 * Reads the slots as a page sees them. A page that is fading out or kept alive goes on seeing
 * those it had, and not the data and children of the page that took its place.
 */
export function ownSlots({ state, depth }: Place): () => readonly ViewSlot[] {
  let { slots } = state.value;
  const key = slots[depth - 1]?.key;
  return () => {
    if (state.value.slots[depth - 1]?.key === key) slots = state.value.slots;
    return slots;
  };
}

const wrapped = new WeakMap<object, unknown>();

/** A slot's component. One still lazy belongs to an app that the router had not met in time. */
export function componentOf({ component, record = {} as never }: ViewSlot): unknown {
  const known = wrapped.get(record);
  if (known || !isLazy(component)) return known ?? component;
  const load = component as () => Promise<{ default?: object }>;
  const wrapper = defineAsyncComponent(() => load().then((module) => module.default ?? module));
  // A server imports again for each request, which is what puts the page's CSS in it.
  if (inBrowser) wrapped.set(record, wrapper);
  return wrapper;
}
