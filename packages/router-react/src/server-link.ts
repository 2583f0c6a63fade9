import type { RouterLinkProps as LinkOptions } from '@esmx/router';
import { createElement, type ReactElement } from 'react';
import { useView } from './context.ts';

const NOT_ATTRIBUTES: Record<keyof LinkOptions | 'className', true> = {
  to: true,
  type: true,
  replace: true,
  exact: true,
  activeClass: true,
  event: true,
  tag: true,
  layerOptions: true,
  prefetch: true,
  beforeNavigate: true,
  className: true,
};

/** `RouterLink` for HTML, which needs no route and no handlers. Undefined anywhere else. */
export function useServerAnchor(
  props: LinkOptions & { className?: string },
): ReactElement | undefined {
  const attributes = useView().anchorAttributes?.(props);
  if (!attributes) return undefined;
  // In the order that the link itself gives them.
  const all: Record<string, unknown> = {};
  for (const name in attributes) if (name !== 'class') all[name] = attributes[name as 'href'];
  for (const name in props) {
    if (NOT_ATTRIBUTES[name as 'to'] !== true) all[name] = props[name as 'to'];
  }
  all.href = attributes.href;
  all.className = props.className ? `${attributes.class} ${props.className}` : attributes.class;
  return createElement('a', all);
}
