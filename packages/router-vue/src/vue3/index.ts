// All that differs between the two majors. `vue2/index.ts` exports the same names.
import { type AppView, getAppView, type Route } from '@esmx/router';
import {
  type App,
  type Component,
  type ComponentPublicInstance,
  createApp,
  createSSRApp,
  Fragment,
  getCurrentInstance,
  h,
  type SetupContext,
  type SlotsType,
  type VNode,
  type VNodeChild,
} from 'vue';
import { inBrowser } from '#side';
import { componentOf, isLazy, ownSlots, type Place, rootPlace } from '../place.ts';
import { defineComponent } from '../typed.ts';
import { inSuspense } from './suspense.ts';
import { hydrateTeleports } from './teleports.ts';

// Kept on instances and not provided: `provide` makes a prototype each time, and on a server the
// garbage collector then holds on to every request's app.
export const PLACE = Symbol();

export interface Holder {
  [PLACE]?: Place;
  parent?: Holder | null;
  appContext?: Holder;
}

/** Not its proxy, which a functional component lacks. */
export const currentComponent = (): Holder => getCurrentInstance() as Holder;

export function providePlace(place: Place): void {
  (currentComponent().appContext as Holder)[PLACE] = currentComponent()[PLACE] = place;
}

function find(holder: Holder | undefined): Place | undefined {
  return holder && (holder[PLACE] ?? find(holder.parent ?? holder.appContext));
}

if (inBrowser) hydrateTeleports((parent) => placeOf(parent)?.view);

export const placeOf = (vm: object): Place | undefined => find((vm as { $?: Holder }).$ ?? vm);

export { toHandlerKey as listenerName } from 'vue';

/** Vue 3 passes a component's listeners on by itself, with its attributes. */
export const withListeners = (own: Record<string, unknown>, _context: object): object => own;

export const element = (tag: string, attrs: object, children?: unknown, on?: object): VNode =>
  h(tag, { ...attrs, ...on }, children as VNode[]);

export const outlet = (app: AppView): VNode =>
  h('div', { key: app.key, ref: app.attach as never, 'data-esmx-app': app.id });

export const tagOf = (vnode: VNode): unknown => vnode.type;

/** Makes the current component a view of the route below `place`, and gives what it shows. */
function useNextRoute(place: Place): (attrs?: object) => VNode | undefined {
  const { depth } = place;
  const read = ownSlots(place);
  currentComponent()[PLACE] = { ...place, depth: depth + 1 };
  return (attrs) => {
    const slot = read()[depth];
    return slot?.app
      ? outlet(slot.app)
      : slot && h(componentOf(slot) as Component, { ...attrs, ...slot.props, key: slot.key });
  };
}

type ViewSlots = SlotsType<{ default?: { Component: VNode | undefined; route: Route } }>;

/** Shows the next matched route: its component, or its app if that is another one. */
export const RouterView = defineComponent({
  name: 'RouterView',
  inheritAttrs: false,
  setup(_props, { attrs, slots }: SetupContext<[], ViewSlots>) {
    const place = find(currentComponent()) as Place;
    const next = useNextRoute(place);
    return (): VNodeChild => {
      const Component = next(attrs);
      const content = slots.default?.({ Component, route: place.state.value.route }) ?? [Component];
      // The outermost view stays a fragment: its comments are how `adopt` knows server HTML.
      return place.depth && content.length === 1 ? content[0] : content;
    };
  },
});

/** The render function of an app's root. One that would only hold a view is that view itself. */
export function rootRender(type: object, place: Place): () => VNodeChild {
  const next = type === RouterView && useNextRoute(place);
  return inSuspense(() => (next ? h(Fragment, [next()]) : h(type, { ...place.state.value.props })));
}

/** What every component inherits from. */
export const globalsOf = (app: App): object =>
  // Vue 3 does not say which component reads a global property, so they stand in for the root.
  Object.assign(app.config.globalProperties, { $: app._context });

/** Readies an app that may be mounted by hand. */
export function adopt(app: App): void {
  if (!inBrowser) return;
  const original = { ...app };
  app.mount = (target) => {
    const el = (typeof target === 'string' ? document.querySelector(target) : target) as Element;
    const view = getAppView();
    if (!view) return original.mount(target);
    const rendered = el?.innerHTML.includes('<!--[-->');
    const run = (): ComponentPublicInstance => {
      const [place, follow] = rootPlace(view);
      (app._context as Holder)[PLACE] = place;
      // `createApp` cannot hydrate, so a twin that shares its plugins does.
      const running = rendered ? createSSRApp(app._component, app._props) : original;
      Object.assign(running._context, app._context);
      const root = running.mount(target);
      const stop = follow();
      app.unmount = () => {
        stop();
        running.unmount();
      };
      return root;
    };
    if (!rendered || view.ready) return run();
    view.isLazy = isLazy;
    view.router.start().then(run);
    return undefined as never;
  };
}

/** What plugins are added to for the app of a root: the app itself. */
export function prepare(root: object, hydrate: boolean, view: AppView): App {
  const app = (hydrate ? createSSRApp : createApp)(root);
  // Without it, `useId` would give the same ids in every app of the page.
  app.config.idPrefix = view.id;
  return app;
}

/** What components are registered with. */
export const registryOf = (prepared: App): App => prepared;

/** The app, once its plugins have been added. */
export const finish = (prepared: App, _hydrate: boolean, _globals: unknown): App => prepared;
