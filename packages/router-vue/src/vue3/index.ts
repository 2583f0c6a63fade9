// All that differs between the two majors. `vue2/index.ts` exports the same names.
import { type AppView, getAppView, type Route } from '@esmx/router';
import {
  type App,
  type Component,
  type ComponentPublicInstance,
  createApp,
  createSSRApp,
  defineComponent,
  getCurrentInstance,
  h,
  type SlotsType,
  type VNode,
  type VNodeChild,
} from 'vue';
import { componentOf, inBrowser, isLazy, ownSlots, type Place, rootPlace } from '../place.ts';

// Kept on instances and not provided: `provide` makes a prototype each time, and on a server the
// garbage collector then holds on to every request's app.
export const PLACE = Symbol();

interface Holder {
  [PLACE]?: Place;
  parent?: Holder | null;
  appContext?: Holder;
}

const current = (): Holder => getCurrentInstance() as Holder;

export function providePlace(place: Place): void {
  (current().appContext as Holder)[PLACE] = current()[PLACE] = place;
}

function find(holder: Holder | undefined): Place | undefined {
  return holder && (holder[PLACE] ?? find(holder.parent ?? holder.appContext));
}

export const placeOf = (vm: object): Place | undefined => find((vm as { $: Holder }).$);

export const listenerName = (event: string): string =>
  `on${event.replace(/./, (letter) => letter.toUpperCase())}`;

export const element = (tag: string, attrs: object, children?: unknown, on?: object): VNode =>
  h(tag, { ...attrs, ...on }, children as VNode[]);

const component = (type: unknown, props?: object): VNode => h(type as Component, { ...props });

export const outlet = (app: AppView): VNode =>
  h('div', { key: app.key, ref: app.attach as never, 'data-esmx-app': app.id });

export const tagOf = (vnode: VNode): unknown => vnode.type;

/** Makes the current component a view of the route below `place`, and gives what it shows. */
function useNextRoute(place: Place): (attrs?: object) => VNode | undefined {
  const { depth } = place;
  const read = ownSlots(place);
  current()[PLACE] = { ...place, depth: depth + 1 };
  return (attrs) => {
    const slot = read()[depth];
    return slot?.app
      ? outlet(slot.app)
      : slot && component(componentOf(slot), { ...attrs, ...slot.props, key: slot.key });
  };
}

/** Shows the next matched route: its component, or its app if that is another one. */
export const RouterView = defineComponent({
  name: 'RouterView',
  inheritAttrs: false,
  slots: Object as SlotsType<{ default?: { Component: VNode | undefined; route: Route } }>,
  setup(_props, { attrs, slots }) {
    const place = find(current()) as Place;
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
  if (type !== RouterView) return () => component(type, place.state.value.props);
  const next = useNextRoute(place);
  return () => [next()];
}

/** What every component inherits from. */
export const globalsOf = (app: App): object =>
  // Vue 3 does not say which component reads a global property, so they stand in for the root.
  Object.assign(app.config.globalProperties, { $: app._context });

/** Readies an app that may be mounted by hand. */
export function adopt(app: App): void {
  if (!inBrowser) return;
  const { mount, unmount } = app;
  let running = app;
  let stop: (() => void) | undefined;
  app.mount = (target) => {
    const el = (typeof target === 'string' ? document.querySelector(target) : target) as Element;
    const view = getAppView();
    if (!view) return mount(target);
    const rendered = el?.innerHTML.includes('<!--[-->');
    const run = (): ComponentPublicInstance => {
      const [place, follow] = rootPlace(view);
      (app._context as Holder)[PLACE] = place;
      if (rendered) {
        // `createApp` cannot hydrate, so a twin that shares its plugins does.
        running = createSSRApp(app._component, app._props);
        Object.assign(running._context, app._context);
      }
      const root = rendered ? running.mount(el) : mount(target);
      stop = follow();
      return root;
    };
    if (!rendered || view.ready) return run();
    view.isLazy = isLazy;
    view.router.start().then(run);
    return undefined as never;
  };
  app.unmount = () => {
    stop?.();
    if (running === app) unmount();
    else running.unmount();
  };
}

export interface Running {
  readonly app: App;
  mount(el: HTMLElement): void;
  unmount(): void;
}

export function create(
  root: Component,
  hydrate: boolean,
  id: string,
  prepare: (app: App) => void,
): Running {
  const app = (hydrate || !inBrowser ? createSSRApp : createApp)(root);
  // Taken first: this app needs nothing of what `adopt` adds to them.
  const { mount, unmount } = app;
  // Without it, `useId` would give the same ids in every app of the page.
  app.config.idPrefix = id;
  prepare(app);
  return { app, mount, unmount };
}

export const pluginTarget = (app: App): App => app;
