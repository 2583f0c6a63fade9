import type { AnchorAttributes, Router, RouterLinkProps, RouterLinkResolved } from '@esmx/router';
import { type ComponentInternalInstance, getCurrentInstance, mergeProps } from 'vue';
import {
  ssrRenderAttr,
  ssrRenderAttrs,
  ssrRenderClass,
  ssrRenderComponent,
  ssrRenderVNode,
} from 'vue/server-renderer';
import { placeOf } from './index.ts';

type Push = Parameters<typeof ssrRenderVNode>[0];
type Attributes = Record<string, unknown>;
type Props = RouterLinkProps & { custom: boolean };

/** Where Vue looks for the function that a template has been compiled to for a server. */
interface Instance extends ComponentInternalInstance {
  ssrRender?(proxy: unknown, push: Push, instance: Instance, attrs: Attributes): void;
}

interface Unresolved {
  readonly router: Router;
  readonly props: RouterLinkProps;
  link?: RouterLinkResolved;
}

function resolved(source: Unresolved): RouterLinkResolved {
  source.link ??= source.router.resolveLink(source.props);
  return source.link;
}

/** Few slots look at the link that they are given, so it is resolved when one does. */
const ON_DEMAND: ProxyHandler<Unresolved> = {
  get: (source, key) => Reflect.get(resolved(source), key),
  has: (source, key) => key in resolved(source),
  ownKeys: (source) => Reflect.ownKeys(resolved(source)),
  getOwnPropertyDescriptor: (source, key) => Object.getOwnPropertyDescriptor(resolved(source), key),
};

/** What merging and rendering all of them gives, with less of both. */
function attributesHtml(own: AnchorAttributes, given: Attributes): string {
  let others: Attributes | undefined;
  for (const name in given) {
    if (name === 'class') continue;
    if (name in own) return ssrRenderAttrs(mergeProps(own, given), 'a');
    others ??= {};
    others[name] = given[name];
  }
  let html = ssrRenderAttr('href', own.href);
  html += ` class="${ssrRenderClass(given.class ? [own.class, given.class] : own.class)}"`;
  for (const name in own) {
    if (name !== 'href' && name !== 'class') html += ssrRenderAttr(name, own[name as 'rel']);
  }
  return others ? html + ssrRenderAttrs(others, 'a') : html;
}

function anchorRender(
  link: object,
  source: Unresolved,
  own: AnchorAttributes,
): Instance['ssrRender'] {
  return (_proxy, push, instance, attrs) => {
    const content = instance.slots.default?.(new Proxy(source, ON_DEMAND)) ?? [];
    // `v-html` and `v-text` take the slot's place, and a slot may bring its own anchor.
    if (attrs.innerHTML || attrs.textContent || content.some(({ type }) => type === 'a')) {
      push(ssrRenderComponent(link, { ...source.props, ...attrs }, instance.slots, instance));
      return;
    }
    push(`<a${attributesHtml(own, attrs)}>`);
    for (const vnode of content) ssrRenderVNode(push, vnode, instance);
    push('</a>');
  };
}

/** The component for a server, which writes an ordinary anchor with no route, handlers or vnode. */
export function linkForServer<Link extends object>(link: Link): Link {
  const { setup } = link as { setup(props: Props, context: unknown): unknown };
  const forServer = {
    ...link,
    setup(props: Props, context: unknown): unknown {
      const instance = getCurrentInstance() as Instance;
      // A component that is made from this one may render something else.
      const view =
        instance.type === forServer && !props.custom ? placeOf(instance)?.view : undefined;
      const own = view?.anchorAttributes?.(props);
      if (!view || !own) return setup(props, context);
      instance.ssrRender = anchorRender(link, { router: view.router, props }, own);
      return undefined;
    },
  };
  return forServer;
}
