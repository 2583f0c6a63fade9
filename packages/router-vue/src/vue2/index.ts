// All that differs between the two majors. `vue3/index.ts` exports the same names.
import type { AppView } from '@esmx/router';
import * as vue from 'vue';
import { componentOf, ownSlots, type Place } from '../place.ts';
import { type Constructor, type Globals, ownVue } from './own-vue.ts';

// The sources are checked against Vue 3's types, so what is used of Vue 2 is described here.
interface Instance {
  $parent?: Instance;
  $vnode?: { data?: { routerDepth?: number } };
  $mount(el: Element, hydrating: boolean): void;
  $destroy(): void;
}
type Vue2 = Constructor<Instance>;
type CreateElement = (type: unknown, data?: object, children?: unknown) => unknown;

const Vue = (vue as unknown as { default: Vue2 }).default;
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

const layouts = new WeakMap<object, object>();

/** A view finds its depth on the instance above it, which a functional layout has to be given. */
function withInstance(component: { functional?: boolean }): object {
  if (!component.functional) return component;
  const layout = layouts.get(component) ?? { render: (create: CreateElement) => create(component) };
  layouts.set(component, layout);
  return layout;
}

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
    const component = componentOf(slot) as object;
    return create(slot.record?.children?.length ? withInstance(component) : component, {
      ...data,
      key: data.key ?? slot.key,
      props: slot.props,
      routerDepth: place.depth + 1,
    });
  },
};

export const globalsOf = (target: Vue2): object => target.prototype;

export function adopt(): void {}

/** Plugins go in the options of the root instance. */
export const prepare = (root: object): object => root;

export const registryOf = (): Vue2 => Vue;

let Own: Vue2 | undefined;

export function finish(options: object, hydrate: boolean, globals: () => Globals): object {
  Own ??= ownVue(Vue, globals());
  // An app that brings a router of its own wants that one's `$route`.
  const vm = new ('router' in options ? Vue : Own)(options);
  return {
    vm,
    mount(el: HTMLElement): void {
      // A root that was made for a guard or a loader was set up before its page had loaded.
      const { state, view } = roots.get(vm) as Place;
      Object.assign(state, { value: view.serverState });
      // Vue 2 replaces the element that it is given.
      vm.$mount(el.firstElementChild ?? el.appendChild(document.createElement('div')), hydrate);
    },
    unmount: () => vm.$destroy(),
  };
}
