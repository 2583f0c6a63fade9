// Types for what the builder lets a module import. List "@esmx/rspack/types" in tsconfig's `types`.

interface ImportMetaEnv {
  /** True in the server build. The branch that is not taken is left out of the bundle. */
  readonly SSR: boolean;
}

interface ImportMeta {
  readonly env: ImportMetaEnv;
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
