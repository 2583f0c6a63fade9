// Runs in the browser in dev, in place of `react-refresh/runtime`: it passes on to the page's one.

declare const __ESMX_MODULE__: string;

type Call = (...args: unknown[]) => unknown;

// A worker has none, and no components either.
const runtime = (globalThis as { __esmxRefresh?: Record<string, Call> }).__esmxRefresh;

export const getFamilyByType: Call = (type) => runtime?.getFamilyByType?.(type);
export const isLikelyComponentType: Call = (type) => runtime?.isLikelyComponentType?.(type);
export const performReactRefresh: Call = () => runtime?.performReactRefresh?.();
export const createSignatureFunctionForTransform: Call = () =>
  runtime?.createSignatureFunctionForTransform?.() ?? ((type: unknown) => type);

/** Ids are paths within a module, so two teams' `src/App.tsx` would replace each other. */
export const register: Call = (type, id) => runtime?.register?.(type, `${__ESMX_MODULE__} ${id}`);
