export { notFound, redirect } from './data/signals.ts';
export {
  isNavigationFailure,
  NavigationFailureType,
  RouteError,
  RouteNavigationAbortedError,
  RouteSelfRedirectionError,
  RouteTaskCancelledError,
  RouteTaskExecutionError,
} from './errors.ts';
export { Route } from './matcher/route.ts';
export { getAppView, Router } from './router.ts';
export type {
  AppView,
  Deferred,
  DeferredStatus,
  EmbedOptions,
  RouterMicroApp,
  RouterMicroAppCallback,
  RouterMicroAppOptions,
  ViewSlot,
  ViewState,
} from './types/app.ts';
export {
  defineRoute,
  type HeadAttributes,
  type LazyRouteConfig,
  type LoaderData,
  type RouteConfig,
  type RouteErrorProps,
  type RouteHead,
  type RouteLoader,
  type RouteLoaderContext,
  type RouteMeta,
  type RouteParsedConfig,
} from './types/config.ts';
export type {
  AnchorAttributes,
  RouterLinkAttributes,
  RouterLinkProps,
  RouterLinkResolved,
  RouterLinkType,
} from './types/link.ts';
export {
  type RouteConfirmHook,
  type RouteConfirmHookResult,
  type RouteConfirmResult,
  type RouteErrorHook,
  type RouteHandleHook,
  type RouteHandleResult,
  type RouteLayerOptions,
  type RouteLayerResult,
  type RouteLocation,
  type RouteLocationInput,
  type RouteMatchType,
  type RouteNotifyHook,
  type RouteParams,
  type RouteState,
  RouteType,
  type RouteVerifyHook,
} from './types/location.ts';
export {
  type RenderOptions,
  type RenderResult,
  type RouterContext,
  type RouterLayerOptions,
  RouterMode,
  type RouterOptions,
  type RouterParsedOptions,
  type RouterScrollBehavior,
  type ScrollPosition,
  type ScrollTarget,
} from './types/options.ts';
