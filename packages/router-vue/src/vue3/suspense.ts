import { type ComponentInternalInstance, h, Suspense, type VNode } from 'vue';
import { inBrowser } from '#side';

interface Instance extends ComponentInternalInstance {
  type: ComponentInternalInstance['type'] & { __asyncLoader?: unknown };
  suspense: { vnode: VNode } | null;
}

const OURS = Symbol();

/** An async `setup` never ends without a Suspense above it. A server waits for it by itself. */
export const inSuspense = (content: () => VNode): (() => VNode) =>
  inBrowser ? () => h(Suspense, { key: OURS }, content) : content;

/** Under a Suspense, an async component drops its own loading and error views. Ours must not count. */
function hideSuspense(instance: Instance | null): void {
  if (instance?.suspense?.vnode.key === OURS && instance.type.__asyncLoader) {
    instance.suspense = null;
  }
}

// Vue calls these with each component that is about to be set up.
if (inBrowser) {
  (self as { __VUE_INSTANCE_SETTERS__?: unknown[] }).__VUE_INSTANCE_SETTERS__?.push(hideSuspense);
}
