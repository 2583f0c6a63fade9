import { comparablePath } from '../matcher/compare.ts';
import type { Resolver } from '../matcher/resolver.ts';
import type { Route } from '../matcher/route.ts';
import { attributesOf } from '../navigation/link.ts';
import type { Router } from '../router.ts';
import type { AnchorAttributes, RouterLinkProps } from '../types/link.ts';
import type { RouterOptions } from '../types/options.ts';

export interface AnchorParts {
  readonly router: Router;
  readonly resolver: Resolver;
  readonly options: RouterOptions;
}

const PATH = /(?=\/)(?:\/(?!\.|%2[eE])[\w.~%@:,;+=&*-]+)*\/?/y;
const QUERY_AND_HASH = /^(?:\?[\w.~%@:,;+=&*/-]+)?(?:#[\w.~%/-]+)?$/;

/** The path of a target that the URL parser would leave as it is. */
function parsedPath(to: string): string | undefined {
  PATH.lastIndex = 0;
  if (!PATH.test(to)) return undefined;
  const end = PATH.lastIndex;
  if (end === to.length) return to;
  return QUERY_AND_HASH.test(to.slice(end)) ? to.slice(0, end) : undefined;
}

/**
 * The anchors of one router's pages. HTML has no use for a link's route or handlers, so most links
 * need neither a URL nor a match, which are most of what a link costs.
 */
export class Anchors {
  readonly #parts: AnchorParts;
  /** With no last slash. */
  readonly #base: string;
  #route?: Route;
  /** The comparable path of `#route`, or nothing if that is on another origin. */
  #here = '';

  constructor(parts: AnchorParts) {
    this.#parts = parts;
    this.#base = parts.resolver.prefix.slice(0, -1);
  }

  readonly attributesOf = (props: RouterLinkProps): AnchorAttributes | undefined => {
    if (props.tag !== undefined && props.tag !== 'a') return undefined;
    const quick = this.#fromText(props);
    if (quick) return quick;
    const { tag, href, attributes } = this.#parts.router.resolveLink(props);
    return tag === 'a' ? { ...attributes, href } : undefined;
  };

  /** Undefined unless the target's text says all. */
  #fromText({ to, type, exact, activeClass }: RouterLinkProps): AnchorAttributes | undefined {
    const { options } = this.#parts;
    if (options.normalizeURL || options.resolveLink) return undefined;
    if (typeof to !== 'string' || type === 'pushWindow' || exact === 'route') return undefined;
    const path = parsedPath(to);
    const base = this.#base;
    // Whether a path that starts with the base includes it depends on the routes.
    if (!path || (base && (path.startsWith(base) || base.startsWith('//')))) return undefined;

    const here = this.#currentPath();
    const target = base + path;
    // Only decoding could make it short enough.
    const isTooLong = target.length > here.length && !target.includes('%');
    const there = isTooLong ? undefined : comparablePath(target);
    const isExactActive = here === there;
    const isActive = exact === 'exact' ? isExactActive : !!there && here.startsWith(there);
    const link = { type: 'push', isActive, isExactActive, isExternal: false } as const;
    return attributesOf(base + to, link, activeClass);
  }

  #currentPath(): string {
    const { router, resolver } = this.#parts;
    const { route } = router;
    if (route !== this.#route) {
      this.#route = route;
      this.#here = route.url.origin === resolver.origin ? comparablePath(route.url.pathname) : '';
    }
    return this.#here;
  }
}
