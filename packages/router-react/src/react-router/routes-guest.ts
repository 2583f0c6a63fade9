import type { GuestFactory, GuestHost, GuestMove } from '@esmx/router/guest';
import {
  createElement,
  type ReactNode,
  useDeferredValue,
  useMemo,
  useSyncExternalStore,
} from 'react';
import type { Location, NavigationType, Navigator, RouterProps, To } from 'react-router';
import { createPath, Router, USES_TRANSITIONS } from '#react-router';
import { rootElement } from '#routes-root';
import { noteCaret } from './caret.ts';
import { actionOf, asServed, locationOf } from './location.ts';
import type { RoutesRemoteOptions } from './options.ts';
import { defineShell } from './shell.ts';

interface Place {
  readonly location: Location;
  readonly navigationType: NavigationType;
}

const hrefOf = (to: To): string => (typeof to === 'string' ? to : createPath(to));

/** Takes the place of the history that `BrowserRouter` would make. */
function navigatorFor(host: GuestHost): Navigator {
  const urlOf = (to: To): URL => new URL(host.router.route.url.origin + hrefOf(to));
  const go =
    (verb: 'push' | 'replace'): Navigator['push'] =>
    (to, usr, options) => {
      const returnCaret = noteCaret();
      void host[verb](urlOf(to).href, {
        state: { usr },
        keepScrollPosition: options?.preventScrollReset || undefined,
      }).then(returnCaret);
    };
  return {
    createHref: hrefOf,
    createURL: urlOf,
    encodeLocation(to) {
      const { pathname, search, hash } = urlOf(to);
      return { pathname, search, hash };
    },
    go: (delta) => void host.router.go(delta).catch(() => {}),
    push: go('push'),
    replace: go('replace'),
  } as Navigator;
}

/** The place on view, for React to follow. */
class Places {
  #move?: GuestMove;
  #current!: Place;
  #served?: Place;
  readonly #listeners = new Set<() => void>();

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };
  readonly current = (): Place => this.#current;
  readonly served = (): Place => this.#served as Place;

  show(move: GuestMove): void {
    if (move === this.#move) return;
    const place = { location: locationOf(move), navigationType: actionOf(move) };
    const location = asServed(place.location);
    this.#move = move;
    this.#current = place;
    this.#served ??= location === place.location ? place : { ...place, location };
    for (const listener of this.#listeners) listener();
  }
}

interface RoutedProps {
  readonly places: Places;
  readonly defers: boolean;
  /** Those of `Router`, but for the place. */
  readonly fixed: Omit<RouterProps, 'location'>;
}

function Routed({ places, defers, fixed }: RoutedProps): ReactNode {
  const newest = useSyncExternalStore(places.subscribe, places.current, places.served);
  const deferred = useDeferredValue(newest);
  const place = defers ? deferred : newest;
  return useMemo(() => createElement(Router, { ...fixed, ...place }), [fixed, place]);
}

/** An app that is written with `<Routes>`, which has no guards or loaders of its own to run. */
export function routesGuest({ component, wrap, options = {} }: RoutesRemoteOptions): GuestFactory {
  const shell = defineShell(wrap);
  const { future, useTransitions = USES_TRANSITIONS } = options as {
    future?: { v7_startTransition?: boolean };
    useTransitions?: boolean;
  };
  const defers = future?.v7_startTransition ?? useTransitions;
  return (host) => {
    const places = new Places();
    const children = rootElement(component, host);
    const fixed = { ...options, basename: host.base, navigator: navigatorFor(host), children };
    return {
      ...shell(host, () => createElement(Routed, { places, defers, fixed })),
      navigate({ type, route }) {
        if (type !== 'pop') route.state.key = Math.random().toString(36).slice(2, 10);
      },
      show: (move) => places.show(move),
    };
  };
}
