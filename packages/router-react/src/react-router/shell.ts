import type { RouterMicroAppOptions } from '@esmx/router';
import type { GuestHost } from '@esmx/router/guest';
import { defineReactApp, type ReactAppOptions } from '@esmx/router-react';
import { createContext, createElement, type ReactElement, type ReactNode, useContext } from 'react';

const RenderContext = createContext<() => ReactNode>(() => null);

const Root = (): ReactNode => useContext(RenderContext)();

/**
 * Makes the React app once, since the server learns by the app which pages suspend. The result
 * runs it for a visit, with `render` as its root component.
 */
export function defineShell(
  wrap: ReactAppOptions['wrap'],
): (host: GuestHost<never>, render: () => ReactNode) => RouterMicroAppOptions {
  const renders = new WeakMap<object, () => ReactNode>();
  const app = defineReactApp({
    component: Root,
    wrap: (children, router, view): ReactElement =>
      createElement(
        RenderContext.Provider,
        { value: renders.get(view) as () => ReactNode },
        wrap ? wrap(children, router, view) : children,
      ),
  });
  return ({ router, view }, render) => {
    renders.set(view, render);
    return app(router, view);
  };
}
