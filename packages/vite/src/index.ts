export { createViteApp } from './app.ts';
export type { ViteAppOptions } from './options.ts';
