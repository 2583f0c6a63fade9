import type { Route, RouterMicroApp, ViewState } from '@esmx/router';
import {
  type Attributes,
  type ComponentType,
  Fragment,
  h,
  hydrate,
  render,
  type VNode,
} from 'preact';

/** `children` is the matched child route. */
export type PageProps = { route: Route; data: unknown; children?: VNode };

function tree({ route, slots }: ViewState): VNode {
  return slots.reduceRight<VNode>(
    (child, { key, component, props, data }) =>
      h(component as ComponentType, { ...props, key, route, data } as Attributes, child),
    h(Fragment, null),
  );
}

/** All that the router needs to know of Preact. */
export const preactApp: RouterMicroApp = (_router, view) => {
  let cleanups: (() => void)[] = [];
  const mount = (el: HTMLElement): void => {
    const draw = (): void => render(tree(view.state), el);
    cleanups = [view.subscribe(draw), () => render(null, el)];
    draw();
  };
  return {
    mount,
    hydration(el) {
      hydrate(tree(view.serverState), el);
      mount(el);
    },
    unmount() {
      for (const cleanup of cleanups) cleanup();
    },
    async renderToString() {
      const server = import.meta.env.SSR && (await import('preact-render-to-string'));
      return server ? server.render(tree(view.state)) : '';
    },
  };
};
