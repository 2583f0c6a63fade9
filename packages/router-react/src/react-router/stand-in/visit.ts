import type { Guest, GuestFactory, GuestHost, GuestMove } from '@esmx/router/guest';
import type { DataRouter } from 'react-router';
import { dataGuest } from '#data-guest';
import type { Detail } from '../driver.ts';
import type { DataRemoteOptions } from '../options.ts';
import type { Blueprint } from './data-router.ts';

/** The bridge's guest for a blueprint, whose object then leads to the router of the visit. */
export function guestOf(
  blueprint: Blueprint,
  { wrap, options }: Pick<DataRemoteOptions, 'wrap' | 'options'>,
  onStart?: (router: DataRouter) => void,
): GuestFactory<Detail> {
  const future = { ...(blueprint.options.future as object), ...(options?.future as object) };
  const all = { ...blueprint.options, ...options, future };
  const detachers = new WeakMap<object, () => void>();
  const factory = dataGuest({ routes: blueprint.routes, wrap, options: all }, (router, host) => {
    detachers.set(host, blueprint.attach(router));
    onStart?.(router);
  });
  return (host) => {
    const guest = factory(host);
    return {
      ...guest,
      unmount() {
        detachers.get(host)?.();
        guest.unmount();
      },
    };
  };
}

/**
 * One stay in an adopted app. A data router that is known only once the app renders, as one that is
 * made in a component, takes over from the guest that the stay began with.
 */
export class Visit {
  readonly guest: Guest<Detail>;
  readonly #host: GuestHost<Detail>;
  #late: Guest<Detail> | undefined;
  #shown: GuestMove<Detail> | undefined;

  constructor(host: GuestHost<Detail>, first: Guest<Detail>) {
    const current = (): Guest<Detail> => this.#late ?? first;
    this.#host = host;
    this.guest = {
      ...first,
      navigate: (move) => current().navigate?.(move),
      leave: (move) => current().leave?.(move),
      show: (move) => {
        this.#shown = move;
        current().show?.(move);
      },
    };
  }

  /** Starts that router at the page on view, and gives what ends it. */
  takeOver(blueprint: Blueprint, onStart: (router: DataRouter) => void): () => void {
    const move = this.#shown as GuestMove<Detail>;
    const isCurrent = (): boolean => this.#late === late;
    const late = guestOf(blueprint, {}, (router) => isCurrent() && onStart(router))(this.#host);
    this.#late = late;
    // After a tick, so that a router which StrictMode ends at once has run no loader.
    Promise.resolve()
      .then(() => isCurrent() && late.navigate?.(move))
      .then(() => isCurrent() && this.#shown === move && late.show?.(move))
      .catch((error) => this.#host.view.fail(error, -1));
    return () => {
      if (isCurrent()) this.#late = undefined;
      late.unmount();
    };
  }
}
