import type { RouterLinkProps as LinkOptions } from '@esmx/router';
import { type AnchorHTMLAttributes, createElement, forwardRef, type SyntheticEvent } from 'react';
import { useServerAnchor } from '#render';
import { useLink } from './context.ts';

export interface RouterLinkProps
  extends LinkOptions,
    Omit<AnchorHTMLAttributes<HTMLElement>, 'href' | 'type'> {}

type Handler = (event: SyntheticEvent) => void;

/** `mousedown` is `onMouseDown` to React. */
const propOf = (event: string): string =>
  `on${event
    .replace('dbl', 'double')
    .replace(/^.|(?<=^(mouse|touch|pointer|key|context|double|aux))./g, (letter) =>
      letter.toUpperCase(),
    )}`;

/** A link that navigates without loading a page, and knows when it is active. */
export const RouterLink = forwardRef<HTMLElement, RouterLinkProps>((props, ref) => {
  const anchor = useServerAnchor(props);
  if (anchor) return anchor;
  const {
    to,
    type,
    replace,
    exact,
    activeClass,
    event,
    tag,
    layerOptions,
    prefetch,
    beforeNavigate,
    className,
    ...rest
  } = props;
  // biome-ignore lint/correctness/useHookAtTopLevel: it only reads contexts, which may be conditional
  const link = useLink(props);
  const { class: classes, ...attributes } = link.attributes;
  const all: Record<string, unknown> = {
    ...attributes,
    ...rest,
    href: link.tag === 'a' ? link.href : undefined,
    className: className ? `${classes} ${className}` : classes,
    ref,
  };
  const listen = (name: string, handler: Handler): void => {
    const earlier = all[name] as Handler | undefined;
    all[name] = (happened: SyntheticEvent) => {
      earlier?.(happened);
      handler(happened);
    };
  };
  for (const name of ['onMouseEnter', 'onFocus', 'onTouchStart']) listen(name, link.prefetch);
  for (const [name, handler] of Object.entries(link.createEventHandlers(propOf))) {
    listen(name, handler as unknown as Handler);
  }
  return createElement(link.tag, all);
});
