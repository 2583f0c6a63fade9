import { compatError } from './errors.ts';
import { redirectOf } from './location.ts';
import type {
  NavigationFailure,
  RouteLocationNormalized,
  RouteLocationOptions,
  RouteLocationRaw,
  RouterOptions,
} from './types.ts';

const MAX_REDIRECTS = 32;

/** Resolves locations against the current one. */
export interface Resolver {
  readonly options: RouterOptions;
  resolve(to: RouteLocationRaw): RouteLocationNormalized;
}

/** One navigation, through all its redirects. */
export class Trip {
  to: RouteLocationNormalized;
  readonly from: RouteLocationNormalized;
  readonly base: string;
  replace: boolean | undefined;
  force: boolean | undefined;
  state: RouteLocationOptions['state'];
  /** `guarded`: guards are running, and will end the trip themselves if it is overtaken. */
  stage: 'new' | 'guarded' | 'approved' | 'ended' = 'new';
  /** The target is a page of the hub's. */
  leaves = false;
  resolve?: (failure?: NavigationFailure) => void;
  reject?: (error: unknown) => void;
  readonly #resolver: Resolver;
  #redirects = 0;

  constructor(
    resolver: Resolver,
    to: RouteLocationRaw,
    from: RouteLocationNormalized,
    base: string,
  ) {
    this.#resolver = resolver;
    this.from = from;
    this.base = base;
    this.to = this.#read(to);
  }

  #read(to: RouteLocationRaw): RouteLocationNormalized {
    const location = this.#resolver.resolve(to);
    if (typeof to === 'object') {
      this.replace = to.replace ?? this.replace;
      this.force ||= to.force;
      this.state = to.state ? { ...this.state, ...to.state } : this.state;
    }
    return location;
  }

  redirect(target: RouteLocationRaw): void {
    const first = this.to.redirectedFrom ?? this.to;
    if (++this.#redirects > MAX_REDIRECTS) {
      throw compatError(`Infinite redirect: "${first.fullPath}" redirects more than 32 times`);
    }
    this.to = Object.assign(this.#read(target), { redirectedFrom: first });
    this.leaves = false;
    this.followRoutes();
  }

  /** Follows the `redirect` of the target's route. True if there was one. */
  followRoutes(): boolean {
    const target = redirectOf(this.to, this.from, this.#resolver.options);
    if (target) this.redirect(target);
    return !!target;
  }
}
