// `<Routes>` are known only by rendering, and React Router tells a server nothing of them. So the
// server looks at what the root component returns, and at what a lone child of that returns.
import type { GuestHost } from '@esmx/router/guest';
import {
  Children,
  type ComponentType,
  cloneElement,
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

function judge(only: ReactElement<RoutesProps>, host: GuestHost<never>): void {
  if (only.props.location) return;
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

type Plain = (props: object) => ReactNode;

/** Renders a function component, and gives the response the status of the route that matches. */
function Judged({ element, host }: { element: ReactElement; host: GuestHost<never> }): ReactNode {
  const tree = (element.type as Plain)(element.props as object);
  const [only, another] = findRoutes(tree);
  if (only && !another) judge(only, host);
  return only ? tree : follow(tree, host);
}

/** Goes down through tags and providers, which cannot mind that their child is another. */
function follow(node: ReactNode, host: GuestHost<never>): ReactNode {
  if (!isValidElement<{ children?: ReactNode }>(node)) return node;
  const { type, props } = node;
  if (typeof type === 'function') {
    return type.prototype?.isReactComponent ? node : createElement(Judged, { element: node, host });
  }
  // What `memo`, `forwardRef` and `lazy` make is an object too, and a component.
  const isComponent = ['type', 'render', '_init'].some((mark) => mark in Object(type));
  const isLone = isValidElement(props.children) && !isComponent;
  return isLone ? cloneElement(node, undefined, follow(props.children, host)) : node;
}

export const rootElement = (component: ComponentType, host: GuestHost<never>): ReactNode =>
  follow(createElement(component), host);
