import type { AppView } from '@esmx/router';
import { type ComponentInternalInstance, Teleport, type VNode } from 'vue';

type Hydrate = (...args: [Node, VNode, ComponentInternalInstance, ...unknown[]]) => unknown;

/**
 * Vue looks for a teleport's HTML at its target's first child, as if it were alone on the page and
 * the target had been there all along. It has no public way to say otherwise. So for the components
 * that `viewOf` knows, the HTML is put there just in time, and Vue's own pointer is set to it.
 */
export function hydrateTeleports(
  viewOf: (parent: ComponentInternalInstance) => AppView | undefined,
): void {
  const teleport = Teleport as unknown as { hydrate: Hydrate };
  const { hydrate } = teleport;
  teleport.hydrate = (...args) => {
    const [, vnode, parent] = args;
    // Routers before 0.1.1 have no portals.
    const first = viewOf(parent)?.portal?.(vnode.props?.to);
    if (first) (first.parentNode as { _lpa?: Node })._lpa = first;
    return hydrate(...args);
  };
}
