import type { RouterLinkProps, RouterLinkResolved } from '@esmx/router';
import type { DefineSetupFnComponent, SlotsType } from 'vue';
import { linkForServer } from '#render';
import { inBrowser } from '#side';
import { element, listenerName, tagOf, withListeners } from '#vue';
import { useLink } from './composables.ts';
import { defineComponent } from './typed.ts';

type Props = RouterLinkProps & {
  /** Renders the slot alone. */
  custom?: boolean;
};

const Link = defineComponent({
  name: 'RouterLink',
  props: {
    to: { required: true },
    type: null,
    replace: Boolean,
    exact: null,
    activeClass: null,
    event: null,
    tag: null,
    layerOptions: null,
    beforeNavigate: null,
    prefetch: { type: Boolean, default: true },
    custom: Boolean,
  },
  setup(props, context) {
    const resolved = useLink(props as Props);
    return () => {
      const link = resolved.value;
      const content = context.slots.default?.(link);
      // A slot that brings its own anchor gets no second one around it.
      if (props.custom || content?.some((vnode) => tagOf(vnode) === 'a')) {
        return content?.length === 1 ? content[0] : content;
      }
      const on = link.createEventHandlers(listenerName) as Record<string, unknown>;
      // An event that navigates loads the target anyway.
      for (const name of ['mouseenter', 'focus', 'touchstart'])
        on[listenerName(name)] ??= link.prefetch;
      const href = link.tag === 'a' ? link.href : undefined;
      return element(link.tag, { ...link.attributes, href }, content, withListeners(on, context));
    };
  },
}) as unknown as DefineSetupFnComponent<Props, [], SlotsType<{ default?: RouterLinkResolved }>>;

/** A link that navigates without loading a page, and knows when it is active. */
export const RouterLink: typeof Link = inBrowser ? Link : linkForServer(Link);
