// Not in src: the compiler wraps the argument of `import()` in a call, which hides these hints.
export const importUrl = (url) => import(/* webpackIgnore: true */ /* @vite-ignore */ url);
