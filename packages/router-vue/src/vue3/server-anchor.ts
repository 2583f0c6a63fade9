// The HTML of a link that is an anchor around its slot.
import type { AnchorAttributes, Router, RouterLinkProps, RouterLinkResolved } from '@esmx/router';
import { type ComponentInternalInstance, mergeProps, type Slots } from 'vue';
import { ssrRenderAttr, ssrRenderAttrs, ssrRenderClass, ssrRenderVNode } from 'vue/server-renderer';

export type Push = Parameters<typeof ssrRenderVNode>[0];
export type Attributes = Record<string, unknown>;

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

/** False, with nothing written, if `v-html` or `v-text` fills the link or its slot has an anchor. */
export function writeAnchor(
  push: Push,
  { source, own, attrs }: { source: Unresolved; own: AnchorAttributes; attrs: Attributes },
  slots: Slots | null,
  parent: ComponentInternalInstance,
): boolean {
  if (attrs.innerHTML || attrs.textContent) return false;
  const content = slots?.default?.(new Proxy(source, ON_DEMAND)) ?? [];
  if (content.some(({ type }) => type === 'a')) return false;
  push(`<a${attributesHtml(own, attrs)}>`);
  for (const vnode of content) ssrRenderVNode(push, vnode, parent);
  push('</a>');
  return true;
}
