// Types for what the builder lets a module import. List "@esmx/rspack/types" in tsconfig's `types`.
/// <reference types="@esmx/core/mounts" />

interface ImportMetaEnv {
  /** True in the server build. The branch that is not taken is left out of the bundle. */
  readonly SSR: boolean;
  /** `development` in `esmx dev`, and `production` in a build. */
  readonly MODE: string;
  readonly DEV: boolean;
  readonly PROD: boolean;
  /** Where the files of the module's `public/` are. It ends in a slash. */
  readonly BASE_URL: string;
  readonly [name: `VITE_${string}`]: string | undefined;
  readonly [name: `PUBLIC_${string}`]: string | undefined;
}

interface ImportMetaGlobOptions {
  /** The one export to take of each file. */
  import?: string;
  query?: string | Record<string, string | number | boolean>;
  base?: string;
}

interface ImportMetaGlob {
  <T = unknown>(
    patterns: string | readonly string[],
    options: ImportMetaGlobOptions & { eager: true },
  ): Record<string, T>;
  <T = unknown>(
    patterns: string | readonly string[],
    options?: ImportMetaGlobOptions & { eager?: false },
  ): Record<string, () => Promise<T>>;
}

interface ImportMetaHot {
  /** Kept from one version of the file to the next. */
  readonly data: Record<string, unknown>;
  /** Takes this file's updates. The callback gets the new version's exports. */
  accept(callback?: (exports: Record<string, unknown>) => void): void;
  dispose(callback: (data: Record<string, unknown>) => void): void;
  /** Reloads the page. */
  invalidate(): void;
}

interface ImportMeta {
  readonly env: ImportMetaEnv;
  readonly glob: ImportMetaGlob;
  /** Only in the browser, in `esmx dev`. */
  readonly hot?: ImportMetaHot;
}

declare module '*.module.css' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}

declare module '*.module.less' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}

declare module '*.module.scss' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}

declare module '*.module.sass' {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}

declare module '*.css' {}
declare module '*.less' {}
declare module '*.scss' {}
declare module '*.sass' {}

declare module '*.svg' {
  const text: string;
  export default text;
}

declare module '*.png' {
  const text: string;
  export default text;
}

declare module '*.jpg' {
  const text: string;
  export default text;
}

declare module '*.jpeg' {
  const text: string;
  export default text;
}

declare module '*.gif' {
  const text: string;
  export default text;
}

declare module '*.webp' {
  const text: string;
  export default text;
}

declare module '*.avif' {
  const text: string;
  export default text;
}

declare module '*.ico' {
  const text: string;
  export default text;
}

declare module '*.woff' {
  const text: string;
  export default text;
}

declare module '*.woff2' {
  const text: string;
  export default text;
}

declare module '*.ttf' {
  const text: string;
  export default text;
}

declare module '*.otf' {
  const text: string;
  export default text;
}

declare module '*.mp4' {
  const text: string;
  export default text;
}

declare module '*.webm' {
  const text: string;
  export default text;
}

declare module '*.mp3' {
  const text: string;
  export default text;
}

declare module '*.pdf' {
  const text: string;
  export default text;
}

declare module '*?url' {
  const text: string;
  export default text;
}

declare module '*?inline' {
  const text: string;
  export default text;
}

declare module '*?raw' {
  const text: string;
  export default text;
}
