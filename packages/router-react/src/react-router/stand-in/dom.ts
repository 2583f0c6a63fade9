// For `react-router/dom`.
export * from 'react-router/dom';
export { RouterProvider } from './components.ts';
