// What the bridge takes from React Router 7 and 8. The builder picks one of this folder's files
// by the packages that the module declares, and resolves them from that module.
export {
  createBrowserRouter,
  createPath,
  createRoutesFromElements,
  matchRoutes,
  Navigate,
  Router,
  Routes,
  resolvePath,
} from 'react-router';
export { RouterProvider } from 'react-router/dom';

/** Whether `BrowserRouter` keeps the old page up while a new one suspends, unless told otherwise. */
export const USES_TRANSITIONS: boolean = true;
