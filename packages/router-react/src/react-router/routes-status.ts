// `<Routes>` are known only by rendering, and React Router tells a server nothing of them. So the
// server looks at what the root component returns.
import type { GuestHost } from '@esmx/router/guest';
import {
  Children,
  type ComponentType,
  createElement,
  isValidElement,
  type ReactElement,
  type ReactNode,
} from 'react';
import type { NavigateProps, RouteMatch, RoutesProps } from 'react-router';
import {
  createPath,
  createRoutesFromElements,
  matchRoutes,
  Navigate,
  Routes,
  resolvePath,
} from '#react-router';
import { respondLate, statusIn } from './status.ts';

function findRoutes(node: ReactNode): ReactElement<RoutesProps>[] {
  if (Array.isArray(node)) return node.flatMap(findRoutes);
  if (!isValidElement<RoutesProps>(node)) return [];
  return node.type === Routes ? [node] : findRoutes(node.props.children);
}

/** Where a route that is nothing but a `<Navigate>` leads, if a `Location` header can say it. */
function targetOf({ route: { element }, pathnameBase }: RouteMatch): string | undefined {
  if (!isValidElement<NavigateProps>(element) || element.type !== Navigate) return undefined;
  const { to, state } = element.props;
  const text = typeof to === 'string' ? to : createPath(to);
  // Dots climb by routes and not by segments.
  return state || /^\.\.|\/\//.test(text) ? undefined : createPath(resolvePath(to, pathnameBase));
}

function judge(tree: ReactNode, host: GuestHost<never>): void {
  const [only, another] = findRoutes(tree);
  if (!only || another || only.props.location) return;
  const { url } = host.router.route;
  const routes = createRoutesFromElements(Children.toArray(only.props.children));
  const matches = matchRoutes(routes, url.pathname, host.base || '/') ?? [];
  const last = matches.at(-1);
  const target = last && targetOf(last);
  const status = last ? statusIn(matches) : 404;
  if (target) {
    const { pathname, search, hash } = new URL(url.origin + host.base + target);
    respondLate(host, 302, pathname.replace(/^\/+/, '/') + search + hash);
  } else if (status) respondLate(host, status);
}

/** Renders the root component, and gives the response the status of the route that matches. */
function Judged(props: { component: ComponentType; host: GuestHost<never> }): ReactNode {
  const { component, host } = props;
  if (typeof component !== 'function' || component.prototype?.isReactComponent) {
    return createElement(component);
  }
  const tree = (component as (props: object) => ReactNode)({});
  judge(tree, host);
  return tree;
}

export const rootElement = (component: ComponentType, host: GuestHost<never>): ReactElement =>
  createElement(Judged, { component, host });
