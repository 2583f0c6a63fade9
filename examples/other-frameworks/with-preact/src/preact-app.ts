import type { Route, RouterMicroApp, ViewState } from '@esmx/router';
import {
  type ComponentChildren,
  type ComponentType,
  Fragment,
  h,
  hydrate,
  render,
  type VNode,
} from 'preact';

export interface PageProps {
  route: Route;
  data: unknown;
  /** The matched child route. */
  children?: ComponentChildren;
}

function tree({ route, slots }: ViewState): VNode {
  const pages = slots.reduceRight<ComponentChildren>(
    (children, { key, component, props, data }) =>
      h(component as ComponentType<PageProps>, { ...props, key, route, data }, children),
    null,
  );
  return h(Fragment, null, pages);
}

/** All that the router needs to know of Preact. */
export const preactApp: RouterMicroApp = (_router, view) => {
  let unmount = (): void => {};
  const mount = (el: HTMLElement): void => {
    const draw = (): void => render(tree(view.state), el);
    const stop = view.subscribe(draw);
    draw();
    unmount = () => {
      stop();
      render(null, el);
    };
  };
  return {
    mount,
    hydration(el) {
      hydrate(tree(view.serverState), el);
      mount(el);
    },
    unmount: () => unmount(),
    async renderToString() {
      const server = import.meta.env.SSR && (await import('preact-render-to-string'));
      return server ? server.render(tree(view.state)) : '';
    },
  };
};
