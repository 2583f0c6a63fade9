import { isRouteMatched } from '../matcher/compare.ts';
import type { Resolver } from '../matcher/resolver.ts';
import { isInside } from '../matcher/route.ts';
import { isUnsafe } from '../matcher/url.ts';
import { ignore } from '../platform.ts';
import type { Router } from '../router.ts';
import type {
  RouterLinkAttributes,
  RouterLinkProps,
  RouterLinkResolved,
  RouterLinkType,
} from '../types/link.ts';
import type { RouteLocationInput, RouteType } from '../types/location.ts';
import type { RouterOptions } from '../types/options.ts';

type LinkFacts = Omit<
  RouterLinkResolved,
  'attributes' | 'navigate' | 'prefetch' | 'createEventHandlers'
>;

function targetOf({ to, layerOptions }: RouterLinkProps): RouteLocationInput {
  if (!layerOptions) return to;
  return { ...(typeof to === 'string' ? { path: to } : to), layer: layerOptions };
}

/** Any other value, such as a button's own `type`, means the default. */
function typeOf({ type, replace }: RouterLinkProps): RouterLinkType {
  if (/^(push(Window|Layer)?|replace(Window)?)$/.test(`${type}`)) return type as RouterLinkType;
  return replace ? 'replace' : 'push';
}

const DOM_EVENT = /^(on)?((dbl|aux)?click|(mouse|pointer|touch|key|focus|context)\w*)$/i;

/** Takes `onClick` for `click`. With no event that a visitor can cause, a click navigates too. */
function eventsOf({ event }: RouterLinkProps): string[] {
  const given: string[] = `${event ?? ''}`.match(/[^\s,]+/g) ?? [];
  const names = given.map((name) => DOM_EVENT.exec(name)?.[2]?.toLowerCase() ?? name);
  return names.some((name) => DOM_EVENT.test(name)) ? names : [...names, 'click'];
}

export function attributesOf(
  href: string,
  link: Omit<LinkFacts, 'route' | 'href' | 'tag'>,
  activeClass: string | undefined,
): RouterLinkAttributes {
  const attributes: RouterLinkAttributes = { href, class: 'router-link' };
  if (link.isActive) attributes.class += ' router-link-active';
  if (link.isActive && activeClass) attributes.class += ` ${activeClass}`;
  if (link.isExactActive) {
    attributes.class += ' router-link-exact-active';
    attributes['aria-current'] = 'page';
  }
  if (link.type === 'pushWindow') {
    attributes.target = '_blank';
    attributes.rel = 'noopener noreferrer';
  }
  if (link.isExternal) attributes.rel = `${attributes.rel ?? ''} external nofollow`.trim();
  return attributes;
}

/** The browser does these best: modified clicks, downloads, other windows, and pages not ours. */
function isLeftAlone(event: Event, { type, route }: LinkFacts, options: RouterOptions): boolean {
  const { metaKey, ctrlKey, shiftKey, altKey, button, defaultPrevented } = event as MouseEvent;
  if (metaKey || ctrlKey || shiftKey || altKey || button || defaultPrevented) return true;
  const anchor = event.currentTarget as HTMLAnchorElement | null;
  if (!anchor?.href || event.type !== 'click' || type === 'pushWindow') return false;
  const leadsOut = type === 'push' && !isInside(route) && !options.fallback;
  return anchor.hasAttribute('download') || !/^(_self)?$/.test(anchor.target) || leadsOut;
}

export function resolveLink(
  { router, resolver, options }: { router: Router; resolver: Resolver; options: RouterOptions },
  props: RouterLinkProps,
): RouterLinkResolved {
  const { tag = 'a' } = props;
  const type = typeOf(props);
  const target = targetOf(props);
  const route = resolver.resolve(target, type as RouteType);
  const href = isUnsafe(route.url) ? undefined : resolver.hrefOf(route.url);
  const facts: LinkFacts = {
    route,
    type,
    href,
    isActive: isRouteMatched(router.route, route, props.exact ?? 'include'),
    isExactActive: isRouteMatched(router.route, route, 'exact'),
    isExternal: href?.[0] !== '/',
    tag,
  };

  const navigate = async (event?: Event, eventName = event?.type): Promise<void> => {
    if (event) {
      props.beforeNavigate?.(event, eventName ?? 'click');
      if (isLeftAlone(event, facts, options)) return;
      event.preventDefault?.();
    }
    // Whatever went wrong has been told to `onError`.
    if (href) await router[type as 'push'](target).catch(ignore);
  };

  const link: RouterLinkResolved = {
    ...facts,
    attributes: attributesOf(href ? route.url.href : '', facts, props.activeClass),
    navigate: (event) => navigate(event),
    prefetch() {
      const { connection } = navigator as { connection?: { saveData?: boolean } };
      if (props.prefetch !== false && !connection?.saveData && !type.endsWith('Window')) {
        router.prefetch(target);
      }
    },
    createEventHandlers: (format = (name) => name) =>
      Object.fromEntries(
        eventsOf(props).map((name) => [format(name), (event: Event) => navigate(event, name)]),
      ),
  };
  return options.resolveLink?.(link, props) ?? link;
}
