import {
  createContext,
  createElement,
  type ReactNode,
  useContext,
  useEffect,
  useState,
} from 'react';
import type { DataRouter } from 'react-router';
import { RouterProvider as RealProvider } from '#react-router';
import { type Blueprint, blueprintOf } from './data-router.ts';
import type { Visit } from './visit.ts';

/** What the stand-ins put in their place. */
export interface Bridge {
  /** The bridge's own router component. */
  readonly element: ReactNode;
  /** The data router that it runs, if it is not one for `<Routes>`. */
  readonly blueprint: Blueprint | undefined;
  readonly visit: Visit;
}

export const BridgeContext = createContext<Bridge | undefined>(undefined);

const InsideContext = createContext<ReactNode>(null);

/** The bridge's root component: what the app has put inside `<BrowserRouter>`. */
export const Inside = (): ReactNode => useContext(InsideContext);

function useBridge(): Bridge {
  const bridge = useContext(BridgeContext);
  if (bridge) return bridge;
  throw new Error(
    'With the aliases for React Router, a router works only inside defineAdoptedRemote',
  );
}

export function BrowserRouter({ children }: { children?: ReactNode }): ReactNode {
  return createElement(InsideContext.Provider, { value: children }, useBridge().element);
}

interface LateProps {
  visit: Visit;
  blueprint: Blueprint;
}

/** On a server it is empty, as loaders would have had to run before the render. */
function LateProvider({ visit, blueprint, ...props }: LateProps): ReactNode {
  const [started, setStarted] = useState<{ blueprint: Blueprint; router: DataRouter }>();
  useEffect(
    () => visit.takeOver(blueprint, (router) => setStarted({ blueprint, router })),
    [visit, blueprint],
  );
  return (
    started?.blueprint === blueprint &&
    createElement(RealProvider, { ...props, router: started.router })
  );
}

export function RouterProvider({ router, ...props }: { router: DataRouter }): ReactNode {
  const bridge = useBridge();
  const blueprint = blueprintOf(router);
  // A memory router touches no history, and runs as it is.
  if (!blueprint) return createElement(RealProvider, { ...props, router });
  if (blueprint === bridge.blueprint) return bridge.element;
  return createElement(LateProvider, { ...props, visit: bridge.visit, blueprint });
}
