export { type Diagnostic, type Env, EsmxError, type ImportMap, type Manifest } from '@esmx/import';
export type { App, Middleware } from './app.ts';
export { COMMAND } from './command.ts';
export type { ExportSource, ModuleConfig } from './config/module-config.ts';
export type {
  EsmxOptions,
  ModuleExport,
  ModuleOptions,
  PackOptions,
  StoreOptions,
} from './config/options.ts';
export type { PackageJson } from './config/packages.ts';
export { Esmx } from './esmx.ts';
export { createMiddleware, mergeMiddlewares } from './http/middleware.ts';
export {
  type ImportmapMode,
  RenderContext,
  type RenderContextOptions,
  type ServerRenderHandle,
} from './render/render-context.ts';
export type { RenderFiles } from './site/tags.ts';
