// What an adopted app gets for `react-router`, by `modules.aliases`: the real package, but for the
// few names that would take the browser's history. So the app's own files need no edit.
export * from 'react-router';
export {
  BrowserRouter,
  BrowserRouter as HashRouter,
  RouterProvider,
} from './components.ts';
export { createBrowserRouter, createBrowserRouter as createHashRouter } from './data-router.ts';
export { defineAdoptedRemote } from './remote.ts';
