import type { AppView, Router, RouterMicroApp } from '@esmx/router';
import { type ComponentType, createElement, type ReactElement, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, hydrateRoot, type Root } from 'react-dom/client';
import { createRender } from '#render';
import { Boundary } from './boundary.ts';
import { useViewState } from './context.ts';
import { RouterProvider } from './provider.ts';
import { RouterView } from './view.ts';

export interface ReactAppOptions {
  /** The root, which gets `MicroApp`'s props. Default: `RouterView`. */
  component?: ComponentType<never>;
  /** Puts providers around the app. Called for each request and each mount. */
  wrap?: (children: ReactElement, router: Router, view: AppView) => ReactNode;
}

const Content = ({ component }: { component: unknown }): ReactElement =>
  createElement(component as ComponentType<object>, useViewState().props);

/** Makes an app for a route's `app`, the router's `apps` or `MicroApp`. */
export function defineReactApp({
  component = RouterView,
  wrap,
}: ReactAppOptions = {}): RouterMicroApp {
  const app: RouterMicroApp = (router, view) => {
    const build = (): ReactElement => {
      const content = createElement(Content, { component });
      const wrapped = wrap ? wrap(content, router, view) : content;
      const guarded = createElement(Boundary, { view, depth: -1 }, wrapped);
      return createElement(RouterProvider, { router, view }, guarded);
    };
    // Without it, `useId` would give the same ids in every root of the page.
    const identifierPrefix = `${view.id}-`;
    let root: Root | undefined;
    return {
      mount(el) {
        const element = build();
        root = createRoot(el, { identifierPrefix });
        // At once, so that the page is there when the router scrolls it.
        flushSync(() => root?.render(element));
      },
      hydration(el) {
        root = hydrateRoot(el, build(), { identifierPrefix });
      },
      unmount: () => root?.unmount(),
      renderToString: createRender(view, build, app),
    };
  };
  return app;
}
