import type { Route } from '../matcher/route.ts';
import type { RouteLayerOptions, RouteLocationInput, RouteMatchType } from './location.ts';

export type RouterLinkType = 'push' | 'replace' | 'pushWindow' | 'replaceWindow' | 'pushLayer';

export interface RouterLinkProps {
  to: RouteLocationInput;
  type?: RouterLinkType;
  /** The same as `type: 'replace'`. */
  replace?: boolean;
  exact?: RouteMatchType;
  activeClass?: string;
  event?: string | string[];
  tag?: string;
  layerOptions?: RouteLayerOptions;
  /** `false` turns off loading on hover, focus and touch. */
  prefetch?: boolean;
  /** Call `event.preventDefault()` here to stay. */
  beforeNavigate?: (event: Event, eventName: string) => void;
}

export interface RouterLinkAttributes {
  /** The full URL; empty for a script URL. */
  href: string;
  class: string;
  target?: '_blank';
  rel?: string;
  'aria-current'?: 'page';
}

/** Those of an `<a>` in HTML, where `href` is what `RouterLinkResolved` says to render. */
export type AnchorAttributes = Omit<RouterLinkAttributes, 'href'> & { href: string | undefined };

export interface RouterLinkResolved {
  route: Route;
  type: RouterLinkType;
  /** What to render: root-relative on our origin, undefined for a script URL. */
  href: string | undefined;
  isActive: boolean;
  isExactActive: boolean;
  isExternal: boolean;
  tag: string;
  attributes: RouterLinkAttributes;
  navigate: (event?: Event) => Promise<void>;
  /** Loads the target's code and data, unless the link or the visitor opted out. */
  prefetch: () => void;
  createEventHandlers: (
    format?: (eventType: string) => string,
  ) => Record<string, (event: Event) => Promise<void>>;
}
