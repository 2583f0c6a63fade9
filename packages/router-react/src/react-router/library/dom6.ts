export {
  createBrowserRouter,
  createPath,
  createRoutesFromElements,
  matchRoutes,
  Navigate,
  Router,
  RouterProvider,
  Routes,
  resolvePath,
} from 'react-router-dom';

export const USES_TRANSITIONS: boolean = false;
