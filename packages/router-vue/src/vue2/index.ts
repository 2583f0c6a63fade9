// All that differs between the two majors. `vue3/index.ts` exports the same names.
import type { AppView } from '@esmx/router';
import * as vue from 'vue';
import { componentOf, ownSlots, type Place } from '../place.ts';

// The sources are checked against Vue 3's types, so what is used of Vue 2 is described here.
interface Instance {
  $parent?: Instance;
  $vnode?: { data?: { routerDepth?: number } };
  $mount(el: Element, hydrating: boolean): void;
  $destroy(): void;
}
interface Constructor {
  new (options: object): Instance;
  prototype: object;
}
type CreateElement = (type: unknown, data?: object, children?: unknown) => unknown;

const Vue = (vue as unknown as { default: Constructor }).default;
const h = vue.h as CreateElement;

const roots = new WeakMap<object, Place>();
const readers = new WeakMap<object, ReturnType<typeof ownSlots>>();

export const currentComponent = (): object => vue.getCurrentInstance()?.proxy as object;

export function providePlace(place: Place): void {
  roots.set(currentComponent(), place);
}

export function placeOf(vm: object): Place | undefined {
  let depth: number | undefined;
  for (let at: Instance | undefined = vm as Instance; at; at = at.$parent) {
    const root = roots.get(at);
    if (root) return { ...root, depth: depth ?? 0 };
    depth ??= at.$vnode?.data?.routerDepth;
  }
  return undefined;
}

export const listenerName = (event: string): string => event;

/** Adds the listeners that a component was given, before its own. */
export function withListeners(
  own: Record<string, unknown>,
  { listeners }: { listeners: Record<string, unknown> },
): object {
  const all = { ...listeners };
  for (const [name, handler] of Object.entries(own)) all[name] = [all[name] ?? [], handler].flat();
  return all;
}

export const element = (
  tag: string,
  { class: classes, ...attrs }: { class?: string },
  children?: unknown,
  on?: object,
): unknown => h(tag, { class: classes, attrs, on }, children);

// In an element of its own, since the root of a Vue 2 app cannot be empty.
export const rootRender =
  (type: object, { state }: Place): (() => unknown) =>
  () =>
    h('div', [h(type, { attrs: { ...state.value.props } })]);

export const outlet = (app: AppView, create = h): unknown =>
  create('div', { key: app.key, ref: app.attach, attrs: { 'data-esmx-app': app.id } });

export const tagOf = (vnode: { tag?: string }): unknown => vnode.tag;

/** Functional, so that `<transition>` and `<keep-alive>` around it see the page itself. */
export const RouterView = {
  name: 'RouterView',
  functional: true,
  render(
    _create: unknown,
    {
      parent,
      data,
    }: { parent: Instance & { $createElement: CreateElement }; data: { key?: unknown } },
  ): unknown {
    const place = placeOf(parent) as Place;
    const read = readers.get(parent) ?? ownSlots(place);
    readers.set(parent, read);
    const slot = read()[place.depth];
    const create = parent.$createElement;
    if (!slot) return create('');
    if (slot.app) return outlet(slot.app, create);
    return create(componentOf(slot), {
      ...data,
      key: data.key ?? slot.key,
      props: slot.props,
      routerDepth: place.depth + 1,
    });
  },
};

export const globalsOf = (target: Constructor): object => target.prototype;

export function adopt(): void {}

/** Plugins go in the options of the root instance. */
export const prepare = (root: object): object => root;

export const registryOf = (): Constructor => Vue;

export function finish(options: object, hydrate: boolean): object {
  const vm = new Vue(options);
  return {
    vm,
    // Vue 2 replaces the element that it is given.
    mount: (el: HTMLElement) =>
      vm.$mount(el.firstElementChild ?? el.appendChild(document.createElement('div')), hydrate),
    unmount: () => vm.$destroy(),
  };
}
