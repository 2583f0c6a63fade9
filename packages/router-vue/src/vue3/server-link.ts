import type { RouterLinkProps } from '@esmx/router';
import {
  type ComponentInternalInstance,
  camelize,
  createTextVNode,
  getCurrentInstance,
  type Slots,
  type VNode,
} from 'vue';
import { ssrRenderComponent } from 'vue/server-renderer';
import { placeOf } from './index.ts';
import { type Attributes, type Push, writeAnchor } from './server-anchor.ts';

type Props = RouterLinkProps & { custom: boolean };

/** Where Vue looks for the function that a template has been compiled to for a server. */
interface Instance extends ComponentInternalInstance {
  ssrRender?(proxy: unknown, push: Push, instance: Instance, attrs: Attributes): void;
}

/** Parts what a template gives a link. Undefined if there is a flag among it, which Vue has to cast. */
function sortProps(given: Attributes, declared: object): [Props, Attributes] | undefined {
  const props: Attributes = { to: given.to, replace: false, prefetch: true, custom: false };
  const attrs: Attributes = {};
  for (const name in given) {
    if (name === 'to') continue;
    const prop = camelize(name);
    if (!Object.hasOwn(declared, prop)) attrs[name] = given[name];
    else if (typeof props[prop] === 'boolean') return undefined;
    else props[prop] = given[name];
  }
  return [props as unknown as Props, attrs];
}

function addScopeIds(attrs: Attributes, slotScopeId: string | undefined): void {
  // A vnode is the one way to learn whose template is being rendered.
  const { scopeId } = createTextVNode() as VNode & { scopeId: string | null };
  if (scopeId) attrs[scopeId] = '';
  if (slotScopeId) for (const id of slotScopeId.trim().split(' ')) attrs[id] = '';
}

/** Vue, as our builders make it for a server, calls this for a link in a template. */
const WRITE = Symbol.for('esmx.vue3.write');

type Write = (
  push: Push,
  given: Attributes | null,
  slots: (Slots & { _?: number }) | null,
  parent: Instance | null,
  slotScopeId?: string,
) => boolean;

function withoutInstance(declared: object): Write {
  return (push, given, slots, parent, slotScopeId) => {
    // Only a compiled slot is known to give vnodes.
    if (!given || !parent || (slots && !slots._)) return false;
    const view = placeOf(parent)?.view;
    const [props, attrs] = sortProps(given, declared) ?? [];
    const own = props && view?.anchorAttributes?.(props);
    if (!view || !own || !attrs) return false;
    addScopeIds(attrs, slotScopeId);
    return writeAnchor(push, { source: { router: view.router, props }, own, attrs }, slots, parent);
  };
}

/** The component for a server, which writes an ordinary anchor with no route, handlers or vnode. */
export function linkForServer<Link extends object>(link: Link): Link {
  const options = link as { props: object; setup(props: Props, context: unknown): unknown };
  const forServer = {
    ...link,
    setup(props: Props, context: unknown): unknown {
      const instance = getCurrentInstance() as Instance;
      // A component that is made from this one may render something else.
      const view =
        instance.type === forServer && !props.custom ? placeOf(instance)?.view : undefined;
      const own = view?.anchorAttributes?.(props);
      if (!view || !own) return options.setup(props, context);
      const source = { router: view.router, props };
      // Named first: V8 puts a function literal that is assigned to a property in the old generation.
      const render: Instance['ssrRender'] = (_proxy, push, { slots }, attrs) => {
        if (writeAnchor(push, { source, own, attrs }, slots, instance)) return;
        push(ssrRenderComponent(link, { ...props, ...attrs }, slots, instance));
      };
      instance.ssrRender = render;
      return undefined;
    },
  };
  // Not enumerable, so that a copy does not get it.
  return Object.defineProperty(forServer, WRITE, { value: withoutInstance(options.props) });
}
