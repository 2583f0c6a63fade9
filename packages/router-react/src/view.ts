import type { AppView, EmbedOptions } from '@esmx/router';
import { type ComponentType, createElement, type ReactElement, useEffect, useMemo } from 'react';
import { Boundary } from './boundary.ts';
import { DepthContext, useRouterViewDepth, useView, useViewState } from './context.ts';

// React leaves the children of such an element alone, as long as this object stays the same.
const FOREIGN = { __html: '' };

const outlet = (app: AppView, className?: string): ReactElement =>
  createElement('div', {
    key: app.key,
    ref: app.attach,
    className,
    'data-esmx-app': app.id,
    dangerouslySetInnerHTML: FOREIGN,
    suppressHydrationWarning: true,
  });

/** Shows the next matched route: its component, or its app if that is another one. */
export function RouterView(): ReactElement | null {
  const view = useView();
  const depth = useRouterViewDepth();
  const slot = useViewState().slots[depth];
  if (!slot) return null;
  if (slot.app) return outlet(slot.app);
  return createElement(
    Boundary,
    { key: slot.key, view, depth },
    createElement(
      DepthContext.Provider,
      { value: depth + 1 },
      createElement(slot.component as ComponentType<object>, slot.props),
    ),
  );
}

export interface MicroAppProps extends EmbedOptions {
  className?: string;
}

/** Places an app of any framework in this page. */
export function MicroApp({ className, ...options }: MicroAppProps): ReactElement {
  const { app, props } = options;
  const view = useView();
  // biome-ignore lint/correctness/useExhaustiveDependencies: `lazy` is usually inline, and `props` follow below
  const inner = useMemo(() => view.embed(options), [view, app]);
  useEffect(() => inner.setProps(props), [inner, props]);
  return outlet(inner, className);
}
