export { type Diagnostic, type Env, EsmxError, type ImportMap, type Manifest } from '@esmx/import';
export { Esmx } from './esmx.ts';
export { COMMAND } from './module/command.ts';
export type { ExportSource, ModuleConfig } from './module/module-config.ts';
export type { MountOptions } from './module/mount.ts';
export type { PackageJson } from './module/packages.ts';
export type { ModuleExport, ModuleOptions, StoreOptions, TrialOptions } from './module/settings.ts';
export type { App } from './project/builder-contract.ts';
export type { EsmxOptions, PackOptions, ProxyOptions } from './project/options.ts';
export {
  type ImportmapMode,
  RenderContext,
  type RenderContextOptions,
  type ServerRenderHandle,
} from './render/render-context.ts';
export { type Middleware, mergeMiddlewares } from './serve/middleware.ts';
export type { RenderFiles } from './site/tags.ts';
export { createMiddleware } from './site-app.ts';
