import type { AppView, LazyRouteConfig, Router } from '@esmx/router';
import { defineGuest, type GuestFactory } from '@esmx/router/guest';
import type { ReactAppOptions } from '@esmx/router-react';
import { createElement, type ReactNode } from 'react';
import type { Detail } from '../driver.ts';
import { routesGuest } from '../routes-guest.ts';
import { BridgeContext, Inside } from './components.ts';
import { onlyBlueprint } from './data-router.ts';
import { guestOf, Visit } from './visit.ts';

/**
 * Makes a remote's routes from all that an app gives to `render`, its router included. `render` runs
 * for each request and each mount. `options` are the props of its router component, such as `future`.
 */
export function defineAdoptedRemote(
  render: (hub: Router, view: AppView) => ReactNode,
  options?: Record<string, unknown>,
): LazyRouteConfig {
  const blueprint = onlyBlueprint();
  const visits = new WeakMap<AppView, Visit>();
  const wrap: ReactAppOptions['wrap'] = (element, hub, view) => {
    const value = { element, blueprint, visit: visits.get(view) as Visit };
    return createElement(BridgeContext.Provider, { value }, render(hub, view));
  };
  const first = blueprint
    ? guestOf(blueprint, { wrap, options })
    : (routesGuest({ component: Inside, wrap, options }) as GuestFactory<Detail>);
  return defineGuest<Detail>((host) => {
    const visit = new Visit(host, first(host));
    visits.set(host.view, visit);
    return visit.guest;
  });
}
