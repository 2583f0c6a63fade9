import { type Core, ignore } from './core.ts';
import { hrefOf, isRouteMatched, isUnsafe, resolve } from './location.ts';
import { sourceOf } from './route.ts';
import type { RouterLinkAttributes, RouterLinkProps, RouterLinkResolved } from './types/link.ts';
import type { RouteType } from './types/location.ts';

export function resolveLink(core: Core, props: RouterLinkProps): RouterLinkResolved {
  const { router } = core;
  const { to, tag = 'a', activeClass, layerOptions, event: events = 'click' } = props;
  const type = props.type ?? (props.replace ? 'replace' : 'push');
  const target = layerOptions
    ? { ...(typeof to === 'string' ? { path: to } : to), layer: layerOptions }
    : to;
  const route = resolve(core, target, type as RouteType);
  const href = isUnsafe(route.url) ? undefined : hrefOf(core, route.url);
  const isExternal = href?.[0] !== '/';
  const isActive = isRouteMatched(router.route, route, props.exact ?? 'include');
  const isExactActive = isRouteMatched(router.route, route, 'exact');

  const attributes: RouterLinkAttributes = {
    href: href ? route.url.href : '',
    class: 'router-link',
  };
  if (isActive) attributes.class += ` router-link-active${activeClass ? ` ${activeClass}` : ''}`;
  if (isExactActive) {
    attributes.class += ' router-link-exact-active';
    attributes['aria-current'] = 'page';
  }
  if (type === 'pushWindow') {
    attributes.target = '_blank';
    attributes.rel = 'noopener noreferrer';
  }
  if (isExternal) attributes.rel = `${attributes.rel ?? ''} external nofollow`.trim();

  const navigate = async (event?: Event, eventName = event?.type): Promise<void> => {
    if (event) {
      props.beforeNavigate?.(event, eventName ?? 'click');
      const { metaKey, ctrlKey, shiftKey, altKey, button, defaultPrevented } = event as MouseEvent;
      if (metaKey || ctrlKey || shiftKey || altKey || button || defaultPrevented) return;
      const anchor = event.currentTarget as HTMLAnchorElement | null;
      // The browser does these best: downloads, other windows, and pages that are not ours.
      const native =
        anchor?.href &&
        event.type === 'click' &&
        type !== 'pushWindow' &&
        (anchor.hasAttribute('download') ||
          !/^(_self)?$/.test(anchor.target) ||
          (type === 'push' && !sourceOf(route).inner && !core.options.fallback));
      if (native) return;
      event.preventDefault?.();
    }
    // Whatever went wrong has been told to `onError`.
    if (href) await router[type as 'push'](target).catch(ignore);
  };

  const link: RouterLinkResolved = {
    route,
    type,
    href,
    isActive,
    isExactActive,
    isExternal,
    tag,
    attributes,
    navigate: (event) => navigate(event),
    prefetch() {
      const { connection } = navigator as { connection?: { saveData?: boolean } };
      if (props.prefetch !== false && !connection?.saveData && !type.endsWith('Window')) {
        router.prefetch(target);
      }
    },
    createEventHandlers: (format = (name) => name) =>
      Object.fromEntries(
        [events].flat().map((name) => [format(name), (event: Event) => navigate(event, name)]),
      ),
  };
  return core.options.resolveLink?.(link, props) ?? link;
}
