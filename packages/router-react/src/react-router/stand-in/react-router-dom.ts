// For `react-router-dom`.
export * from 'react-router-dom';
export {
  BrowserRouter,
  BrowserRouter as HashRouter,
  RouterProvider,
} from './components.ts';
export { createBrowserRouter, createBrowserRouter as createHashRouter } from './data-router.ts';
export { defineAdoptedRemote } from './remote.ts';
