export { renderHead } from './html.ts';
export { renderData, renderPage } from './render.ts';
export { observeError, observeLoader, renderSignal, respond } from './request.ts';
