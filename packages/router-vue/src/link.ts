import type { RouterLinkProps, RouterLinkResolved } from '@esmx/router';
import { type DefineSetupFnComponent, defineComponent, type SlotsType } from 'vue';
import { element, listenerName, tagOf } from '#vue';
import { useLink } from './composables.ts';

type Props = RouterLinkProps & {
  /** Renders the slot alone. */
  custom?: boolean;
};

/** A link that navigates without loading a page, and knows when it is active. */
export const RouterLink = defineComponent({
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
      const on: Record<string, unknown[]> = {};
      const listen = (handlers: object): void => {
        for (const [name, handler] of Object.entries(handlers))
          on[name] = [...(on[name] ?? []), handler];
      };
      // Only Vue 2 has these; Vue 3 passes listeners on with the attributes.
      listen((context as { listeners?: object }).listeners ?? {});
      for (const name of ['mouseenter', 'focus', 'touchstart'])
        listen({ [listenerName(name)]: link.prefetch });
      listen(link.createEventHandlers(listenerName));
      const href = link.tag === 'a' ? link.href : undefined;
      return element(link.tag, { ...link.attributes, href }, content, on);
    };
  },
}) as unknown as DefineSetupFnComponent<Props, [], SlotsType<{ default?: RouterLinkResolved }>>;
